import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { namingPath } from './file.ts';

const PIECE_BYTES = 4 * 2 ** 20;

async function filesOf(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path];
  const names = (await readdir(path)).filter((name) => !name.startsWith('.')).sort();
  const files = names.map((name) => join(path, name));
  const statuses = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  return files.filter((_, index) => statuses[index]?.isFile());
}

/** The SHA-256 of a file, or of several in a row: `files`, or a folder's visible ones by name. */
export function checksumOf(path: string, files?: string[]): Promise<string> {
  return namingPath(path, async () => {
    const hash = createHash('sha256');
    for (const file of files ?? (await filesOf(path))) {
      for await (const piece of createReadStream(file, { highWaterMark: PIECE_BYTES })) {
        hash.update(piece as Buffer);
      }
    }
    return hash.digest('hex');
  });
}
