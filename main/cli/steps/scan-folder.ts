/** Finds the scans among the files and folders that a command is given. */
import { readdirSync, statSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { fileTypes } from '../../../shared/api.ts';
import { listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import { withoutCompanions } from '../../application/companions.ts';
import { requireFile } from './inputs.ts';
import { warn } from './terminal.ts';

const extensions = [...fileTypes.scan, ...fileTypes.project].flatMap((type) => type.extensions);
const NAMED = 8;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it as a scan will say what is wrong.
    return false;
  }
}

async function scansIn(folder: string, own: Set<string>): Promise<string[]> {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch {
    throw new InputError(`${folder}: the folder cannot be listed`);
  }
  const entries = names
    .filter((name) => !name.startsWith('.'))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => join(folder, name))
    .filter((path) => !own.has(resolve(path)));
  const isScan = (path: string): boolean =>
    extensions.includes(extname(path).slice(1).toLowerCase()) || isFolder(path);
  const candidates = await withoutCompanions(entries);
  const others = candidates.filter((path) => !isScan(path));
  if (others.length > 0) warn([`Not taken for scans: ${listed(others, NAMED)}.`]);
  const scans = candidates.filter(isScan);
  if (scans.length === 0) throw new InputError(`${folder}: the folder holds no scan`);
  return scans;
}

/** In a folder, each scan file is a part, and so is each folder of slices. `own` are the command's other files. */
export async function listScans(paths: string[], own: string[]): Promise<string[]> {
  const excluded = new Set(own.map((path) => resolve(path)));
  const scans: string[] = [];
  for (const path of paths) {
    if (paths.length === 1) requireFile(path);
    scans.push(...(isFolder(path) ? await scansIn(path, excluded) : [path]));
  }
  return scans;
}
