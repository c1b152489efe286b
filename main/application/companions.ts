/** A volume may be several files. Chosen together, they still open once. */
import { open } from 'node:fs/promises';
import { basename, dirname } from 'node:path';

const HEADER = /\.(nhdr|mhd|vgi|pcr|hdr|info)$/i;
const HEADER_BYTES = 65_536;

const stemOf = (path: string): string =>
  path
    .toLowerCase()
    .replace(/\.(n?hdr|mhd|vgi|pcr|z?raw|vol|img|uint\d+_scv)(\.gz|\.bz2|\.info)?$/, '');

/** Empty if it cannot be read, which opening it will then report. */
async function textOf(header: string): Promise<string> {
  try {
    const file = await open(header);
    const read = file.read(Buffer.alloc(HEADER_BYTES), 0, HEADER_BYTES, 0);
    const { buffer, bytesRead } = await read.finally(() => file.close());
    return buffer.toString('utf8', 0, bytesRead).toLowerCase();
  } catch {
    return '';
  }
}

/** Leaves out the data files, and second headers, of the headers among `paths`. */
export async function withoutCompanions(paths: string[]): Promise<string[]> {
  const kept = new Set(paths);
  for (const header of paths.filter((path) => HEADER.test(path))) {
    if (!kept.has(header)) continue;
    const values = (await textOf(header)).split(/[\r\n:=/\\"]/).map((value) => value.trim());
    for (const path of kept) {
      if (path === header || dirname(path) !== dirname(header)) continue;
      const named = values.includes(basename(path).toLowerCase());
      if (named || stemOf(path) === stemOf(header)) kept.delete(path);
    }
  }
  return [...kept];
}
