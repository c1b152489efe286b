import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, parse, sep } from 'node:path';
import type { FolderListing } from '../../shared/api.ts';
import { fileFault } from '../project/file-faults.ts';

type Entry = FolderListing['entries'][number];

const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** None for a broken link, a device or the like. */
async function entryOf(folder: string, name: string): Promise<Entry[]> {
  const path = join(folder, name);
  const status = await stat(path).catch(() => undefined);
  if (!status?.isFile() && !status?.isDirectory()) return [];
  return [
    { name, path, folder: status.isDirectory(), bytes: status.size, modified: status.mtimeMs },
  ];
}

function places(): FolderListing['places'] {
  const all = [
    { name: 'Home', path: homedir() },
    ...['Desktop', 'Documents', 'Downloads'].map((name) => ({ name, path: join(homedir(), name) })),
    { name: 'Working folder', path: process.cwd() },
    { name: 'Computer', path: parse(process.cwd()).root },
  ];
  return all.filter(
    ({ path }, index) =>
      existsSync(path) && all.findIndex((other) => other.path === path) === index,
  );
}

export async function listFolder(path: string): Promise<FolderListing> {
  const names = await readdir(path).catch((error: unknown) => {
    throw fileFault(error, `Cannot list ${path}`);
  });
  const visible = names.filter((name) => !name.startsWith('.'));
  const entries = (await Promise.all(visible.map((name) => entryOf(path, name)))).flat();
  entries.sort((a, b) => Number(b.folder) - Number(a.folder) || naturalOrder(a.name, b.name));
  const parent = dirname(path) === path ? undefined : dirname(path);
  return { path, parent, separator: sep, entries, places: places() };
}
