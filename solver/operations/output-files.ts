/** Files are written as drafts beside their targets, and renamed only once all are complete. */
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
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

const causes: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  SQLITE_FULL: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large for the disk',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
};

/** Names the user's file, not the draft, in whatever went wrong. */
function explain(path: string, error: unknown): unknown {
  if (error instanceof InputError) return new InputError(`${path}: ${error.message}`);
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

const unfinished = new Set<string>();

/** For a process that is about to be stopped in the middle of writing. */
export function discardDrafts(): void {
  for (const draft of unfinished) rmSync(draft, { force: true });
}

/** Writes every output or none, and returns their warnings. */
export async function writeOutputs(outputs: Output[]): Promise<string[]> {
  checkOutputs(outputs.map(({ path }) => path));
  const files = outputs.map((output) => {
    const target = targetOf(output.path);
    return { output, target, draft: join(dirname(target), `.nfold-${randomUUID()}.tmp`) };
  });
  const warnings: string[] = [];
  let path = '';
  try {
    for (const { output, target, draft } of files) {
      path = output.path;
      unfinished.add(draft);
      warnings.push(...(await output.write(draft)));
      await flush(draft);
      if (existsSync(target)) await chmod(draft, statSync(target).mode);
    }
    for (const { output, target, draft } of files) {
      path = output.path;
      renameSync(draft, target);
    }
    return warnings;
  } catch (error) {
    for (const { draft } of files) rmSync(draft, { force: true });
    throw explain(path, error);
  } finally {
    for (const { draft } of files) unfinished.delete(draft);
  }
}
