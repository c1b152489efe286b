import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { extname, resolve } from 'node:path';
import type { FileType } from '../../shared/api.ts';

/** A path as a user types it: it may start with `~`, or be relative to the working folder. */
export function absolutePath(path: string): string {
  return resolve(path.replace(/^~(?=$|[\\/])/, homedir));
}

export function isOfType(path: string, types: FileType[]): boolean {
  const extension = extname(path).slice(1).toLowerCase();
  return types.some(({ extensions }) => extensions.includes(extension));
}

/** Changes whenever the file is written or replaced. Undefined if there is no file. */
export async function stampOf(path: string): Promise<string | undefined> {
  const status = await stat(path).catch(() => undefined);
  return status?.isFile() ? `${status.size} ${status.mtimeMs}` : undefined;
}
