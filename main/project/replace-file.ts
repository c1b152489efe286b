/** Replaces a file so that a crash, at any moment, leaves either all of the old or all of the new. */
import { randomBytes } from 'node:crypto';
import {
  access,
  chmod,
  constants,
  mkdir,
  open,
  readdir,
  realpath,
  rename,
  rm,
  stat,
} from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { fileFault } from './file-faults.ts';

const DRAFT_NAME = /^\.nfold-(\d+)-[0-9a-f]{12}\.saving$/;
/** A draft in a shared folder may belong to a live save on another computer. */
const ABANDONED_AFTER_MILLISECONDS = 10 * 60_000;
const ANY_WRITE_PERMISSION = 0o222;

export function isRunning(processId: number): boolean {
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
    if (Date.now() - mtimeMs > ABANDONED_AFTER_MILLISECONDS) {
      await rm(join(folder, name), { recursive: true });
    }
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

/**
 * `write` creates the draft, which then takes the place of `path`. The draft has the same name, in
 * a hidden folder that goes afterwards with whatever a failed or killed writer left in it.
 */
export async function replaceFile<Output>(
  path: string,
  write: (draft: string) => Promise<Output>,
): Promise<Output> {
  const target = await realpath(path).catch(() => path);
  const folder = dirname(target);
  const drafts = join(folder, `.nfold-${process.pid}-${randomBytes(6).toString('hex')}.saving`);
  const draft = resolve(drafts, basename(path));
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
    await mkdir(drafts);
    const output = await write(draft);
    await flush(draft, 'r+');
    // Some network drives have no permissions to keep.
    if (existing) await chmod(draft, existing.mode).catch(() => {});
    await rename(draft, target);
    // The file is in place by now, and Windows cannot flush a folder.
    await Promise.allSettled([flush(folder, 'r'), removeAbandonedDrafts(folder)]);
    return output;
  } catch (error) {
    if (error instanceof InputError)
      throw new InputError(error.message.replaceAll(draft, () => path));
    throw fileFault(error, `Cannot save ${path}`);
  } finally {
    await rm(drafts, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}
