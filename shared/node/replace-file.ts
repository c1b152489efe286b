/**
 * Replaces files so that a crash, at any moment, leaves either all of the old or all of the new. Each is
 * written as a draft of the same name in a hidden folder beside it, and then renamed into place.
 */
import { randomBytes } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { copyFile, open, readdir, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';

const FOLDER_NAME = /^\.nfold-(\d+)-[0-9a-f]{12}\.saving$/;
/** Earlier versions exported through such a folder. */
const OLD_FOLDER_NAME = /^\.nfold-draft-[A-Za-z\d]{6}$/;
/** Only a draft this old is removed: in a shared folder, it may be a live save on another computer. */
const ABANDONED_AFTER_MILLISECONDS = 10 * 60_000;
const ANY_WRITE_PERMISSION = 0o222;
/** The pauses between tries at a locked file: ten seconds in all. */
const RETRY_MILLISECONDS = [20, 40, 80, 160, 320, 640, 1250, 2500, 5000];

/** A finished draft that could not take its file's place. The message says why, and where it is. */
export class KeptDraft extends Error {}

/** On Windows, a file that another program has open fails a rename as if permission were lacking. */
function isLocked(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'EBUSY' || (process.platform === 'win32' && /^(EPERM|EACCES)$/.test(code ?? ''));
}

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Where the file really goes, so that a link is written through and not replaced. */
export function targetOf(path: string): string {
  return existsSync(path)
    ? realpathSync.native(path)
    : join(realpathSync.native(dirname(path)), basename(path));
}

/** What stands at `path`, if it must not be replaced. A rename would replace even a read-only file. */
export function obstacleAt(
  path: string,
): 'a folder' | 'not an ordinary file' | 'read-only' | undefined {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return undefined;
  if (!existing.isFile()) return existing.isDirectory() ? 'a folder' : 'not an ordinary file';
  if (!(existing.mode & ANY_WRITE_PERMISSION)) return 'read-only';
  accessSync(path, constants.W_OK);
  return undefined;
}

async function flush(path: string, flags: 'r' | 'r+'): Promise<void> {
  const handle = await open(path, flags);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const match = FOLDER_NAME.exec(name);
    if (match ? isRunning(Number(match[1])) : !OLD_FOLDER_NAME.test(name)) continue;
    const { mtimeMs } = await stat(join(folder, name));
    if (Date.now() - mtimeMs > ABANDONED_AFTER_MILLISECONDS)
      await rm(join(folder, name), { recursive: true });
  }
}

/** A file's replacement. Write `path`, then `flush` and `commit` it. Always `discard` it afterwards. */
export class Draft {
  static readonly open = new Set<Draft>();
  readonly path: string;
  readonly #target: string;
  readonly #id = randomBytes(6).toString('hex');

  constructor(path: string) {
    this.#target = this.path = targetOf(path);
    const folder = dirname(this.#target);
    // A file that is itself a draft, as the application gives the solver, needs none.
    if (FOLDER_NAME.test(basename(folder))) return;
    this.path = join(folder, `.nfold-${process.pid}-${this.#id}.saving`, basename(path));
    mkdirSync(dirname(this.path));
    Draft.open.add(this);
  }

  /** Flushes the draft to disk, or a power cut after the rename could leave an empty file. */
  flush(): Promise<void> {
    return flush(this.path, 'r+');
  }

  /** Puts the draft in its file's place, with one try. */
  commitAtOnce(): void {
    if (this.path === this.#target) return;
    try {
      chmodSync(this.path, statSync(this.#target).mode);
    } catch {
      // A new file has no permissions to keep, and nor have some network drives.
    }
    renameSync(this.path, this.#target);
  }

  /** The same, but waits for a lock, such as a virus scanner's. If that lasts, the draft is kept. */
  async commit(): Promise<void> {
    for (const pause of [0, ...RETRY_MILLISECONDS]) {
      if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
      try {
        return this.commitAtOnce();
      } catch (error) {
        if (!isLocked(error)) throw error;
      }
    }
    throw new KeptDraft(
      `another program, such as a virus scanner, has it open; the new file was kept as ${await this.#keep()}`,
    );
  }

  /** Copies the draft to a free name beside its file, or failing that leaves it where it is. */
  async #keep(): Promise<string> {
    const { dir, name, ext } = parse(this.#target);
    const kept = join(dir, `${name}-${this.#id.slice(0, 6)}${ext}`);
    try {
      await copyFile(this.path, kept, constants.COPYFILE_EXCL);
      return kept;
    } catch {
      Draft.open.delete(this);
      return this.path;
    }
  }

  /** Makes the rename last, where a folder can be flushed, and removes what killed writers left in it. */
  async settle(): Promise<void> {
    const folder = dirname(this.#target);
    await Promise.allSettled([flush(folder, 'r'), removeAbandonedDrafts(folder)]);
  }

  /** Removes its folder, with whatever its writer left there. */
  discard(): void {
    if (!Draft.open.delete(this)) return;
    try {
      rmSync(dirname(this.path), { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // The next write in that folder removes it.
    }
  }
}
