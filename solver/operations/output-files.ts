/** Files are written as drafts beside their targets, and renamed only once all are complete. */
import {
  accessSync,
  constants,
  existsSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { chmod, open } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { InputError } from '../../shared/errors.ts';

export interface Output {
  path: string;
  /** Creates the file `draft`, and returns any warnings. */
  write(draft: string): Promise<string[]>;
}

const ANY_WRITE_PERMISSION = 0o222;

const causes: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large for the disk',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
};

/** Names the user's file, not the draft, in whatever went wrong. */
function explain(path: string, error: unknown, draft?: string): unknown {
  if (error instanceof InputError) {
    const parts = draft ? error.message.split(draft) : [];
    return new InputError(parts.length > 1 ? parts.join(path) : `${path}: ${error.message}`);
  }
  const { code, syscall } = error as NodeJS.ErrnoException;
  const cause = causes[code ?? ''] ?? (syscall && code);
  return cause ? new InputError(`${path}: cannot be written: ${cause}`) : error;
}

/** Looks up a path's extension, in any letter case. */
export function formatFor<Format>(formats: Record<string, Format>, path: string): Format {
  const extension = extname(path).toLowerCase();
  if (Object.hasOwn(formats, extension)) return formats[extension];
  const cause = extension ? `cannot write ${extension} here` : 'the name has no extension';
  throw new InputError(`${path}: ${cause}; use one of ${Object.keys(formats).join(', ')}`);
}

/** Where the file really goes, so that a link is written through and not replaced. */
function targetOf(path: string): string {
  return existsSync(path)
    ? realpathSync.native(path)
    : join(realpathSync.native(dirname(path)), basename(path));
}

/** Refuses, before any work is done, paths that cannot be written or that name an input. */
export function checkOutputs(paths: string[], inputs: string[] = []): void {
  const sources = new Set(inputs.filter((path) => existsSync(path)).map(targetOf));
  const targets = new Set<string>();
  for (const path of paths) {
    try {
      const target = targetOf(path);
      if (sources.has(target)) throw new InputError('is an input; choose another name');
      if (targets.has(target)) throw new InputError('is named twice as an output');
      targets.add(target);
      accessSync(join(dirname(target), './'), constants.W_OK);
      const existing = statSync(target, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new InputError('is a folder');
      if (existing && !existing.isFile()) throw new InputError('is not an ordinary file');
      // A rename would replace even a read-only file.
      if (existing && !(existing.mode & ANY_WRITE_PERMISSION)) throw new InputError('is read-only');
      if (existing) accessSync(target, constants.W_OK);
    } catch (error) {
      throw explain(path, error);
    }
  }
}

/** Without this, a power cut after the rename could leave an empty file in the old one's place. */
async function flush(path: string): Promise<void> {
  const file = await open(path, 'r+');
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}

/** A draft has a hidden folder to itself, which also catches its writer's own temporary files. */
const draftFolders = new Set<string>();

function discard(folder: string): void {
  draftFolders.delete(folder);
  rmSync(folder, { recursive: true, force: true });
}

/** For a process that is about to be stopped in the middle of writing. */
export function discardDrafts(): void {
  draftFolders.forEach(discard);
}

/** Writes every output or none, and returns their warnings. */
export async function writeOutputs(outputs: Output[]): Promise<string[]> {
  checkOutputs(outputs.map(({ path }) => path));
  const files: { path: string; target: string; draft: string }[] = [];
  const warnings: string[] = [];
  let path = '';
  try {
    for (const output of outputs) {
      path = output.path;
      const target = targetOf(path);
      const folder = mkdtempSync(join(dirname(target), '.nfold-draft-'));
      const draft = join(folder, basename(path));
      draftFolders.add(folder);
      files.push({ path, target, draft });
      warnings.push(...(await output.write(draft)));
      await flush(draft);
      // Some network drives have no permissions to keep.
      if (existsSync(target)) await chmod(draft, statSync(target).mode).catch(() => {});
    }
    for (const file of files) {
      path = file.path;
      renameSync(file.draft, file.target);
    }
    return warnings;
  } catch (error) {
    throw explain(path, error, files.at(-1)?.draft);
  } finally {
    for (const { draft } of files) discard(dirname(draft));
  }
}
