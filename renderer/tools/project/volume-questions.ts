/** What must be asked before some volumes can be opened. */
import type { Routes } from '../../../shared/api.ts';
import type { ReadOptions } from '../../../shared/scan-options.ts';
import { call } from '../../state/client.ts';
import { ask, showDialog } from '../../state/dialogs.ts';
import { fileName, withoutExtension } from '../files/paths.ts';
import RawDialog from './RawDialog.vue';

const RAW = /\.(raw|vol)$/i;
const HEADER = /\.(nhdr|mhd|vgi|pcr|info)$/i;
const SLICE = /\.(tiff?|bmp|png|dcm)$/i;

const folderOf = (path: string): string => path.slice(0, -fileName(path).length);
const stemOf = (path: string): string =>
  withoutExtension(fileName(path).replace(/(\.\w+)\.info$/i, '$1')).toLowerCase();

/** Undefined if the user backs out. */
async function describeRaw(path: string, unit = 'mm'): Promise<ReadOptions | undefined> {
  const { entries } = await call('folder', { path: folderOf(path) });
  const file = entries.find(({ name }) => name === fileName(path));
  const described = entries.some(({ name }) => HEADER.test(name) && stemOf(name) === stemOf(path));
  if (!file || described) return {};
  return showDialog(RawDialog, { name: file.name, bytes: file.bytes, unit });
}

/** The requests that open `paths`: none if the user backs out. */
export async function requestsFor(
  paths: string[],
  unit: ReadOptions['unit'],
): Promise<Routes['open']['request'][]> {
  const folder = folderOf(paths[0]);
  if (paths.length > 1 && paths.every((path) => SLICE.test(path) && folderOf(path) === folder)) {
    const answer = await ask(
      'Are these the slices of one volume?',
      'As one volume, all the slices in their folder are opened.',
      ['Open separately', 'Open as one volume'],
    );
    return answer ? [{ paths: answer === 'Open separately' ? paths : [folder] }] : [];
  }
  const bare = paths.some((path) => HEADER.test(path))
    ? []
    : paths.filter((path) => RAW.test(path));
  const others = paths.filter((path) => !bare.includes(path));
  const requests = others.length > 0 ? [{ paths: others }] : [];
  for (const path of bare) {
    const options = await describeRaw(path, unit);
    if (!options) return [];
    requests.push({ ...options, paths: [path] });
  }
  return requests;
}
