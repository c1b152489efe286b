/** Replaces a file so that a crash, at any moment, leaves either all of the old or all of the new. */
import { randomBytes } from 'node:crypto';
import {
  access,
  chmod,
  constants,
  open,
  readdir,
  realpath,
  rename,
  rm,
  stat,
} from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { fileFault } from './file-faults.ts';

const DRAFT_NAME = /^\.nfold-(\d+)-[0-9a-f]{12}\.saving$/;
/** A draft in a shared folder may belong to a live save on another computer. */
const ABANDONED_AFTER_MILLISECONDS = 10 * 60_000;
const ANY_WRITE_PERMISSION = 0o222;

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const match = DRAFT_NAME.exec(name);
    if (!match || isRunning(Number(match[1]))) continue;
    const { mtimeMs } = await stat(join(folder, name));
    if (Date.now() - mtimeMs > ABANDONED_AFTER_MILLISECONDS) await rm(join(folder, name));
  }
}

async function flush(path: string, flags: 'r' | 'r+'): Promise<void> {
  const handle = await open(path, flags);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** `write` fills the empty draft that it is given, which then takes the place of `path`. */
export async function replaceFile(
  path: string,
  write: (draft: string) => Promise<void>,
): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const folder = dirname(target);
  const draft = join(folder, `.nfold-${process.pid}-${randomBytes(6).toString('hex')}.saving`);
  try {
    const existing = await stat(target).catch(() => undefined);
    if (existing) {
      if (!existing.isFile()) throw new InputError(`${path} is a folder or device, not a file.`);
      // A rename would replace even a read-only file.
      if ((existing.mode & ANY_WRITE_PERMISSION) === 0) {
        throw new InputError(`${basename(path)} is read-only. Save under another name.`);
      }
      await access(target, constants.W_OK);
    }
    await (await open(draft, 'wx')).close();
    await write(draft);
    await flush(draft, 'r+');
    // Some network drives have no permissions to keep.
    if (existing) await chmod(draft, existing.mode).catch(() => {});
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw fileFault(error, `Cannot save ${path}`);
  }
  // The save is complete by now, and Windows cannot flush a folder.
  await Promise.allSettled([flush(folder, 'r'), removeAbandonedDrafts(folder)]);
}
