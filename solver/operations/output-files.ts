/** Files are written as drafts beside their targets, and renamed only once all are complete. */
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { Draft, KeptDraft, obstacleAt, targetOf } from '../../shared/node/replace-file.ts';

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
  const cause =
    error instanceof KeptDraft ? error.message : (causes[code ?? ''] ?? (syscall && code));
  return cause ? new InputError(`${path}: cannot be written: ${cause}`) : error;
}

/** Looks up a path's extension, in any letter case. */
export function formatFor<Format>(formats: Record<string, Format>, path: string): Format {
  const extension = extname(path).toLowerCase();
  if (Object.hasOwn(formats, extension)) return formats[extension];
  const cause = extension ? `cannot write ${extension} here` : 'the name has no extension';
  throw new InputError(`${path}: ${cause}; use one of ${Object.keys(formats).join(', ')}`);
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
      const obstacle = obstacleAt(target);
      if (obstacle) throw new InputError(`is ${obstacle}`);
    } catch (error) {
      throw explain(path, error);
    }
  }
}

/** Writes every output or none, and returns their warnings. */
export async function writeOutputs(outputs: Output[]): Promise<string[]> {
  checkOutputs(outputs.map(({ path }) => path));
  const drafts: Draft[] = [];
  const warnings: string[] = [];
  let path = '';
  try {
    for (const output of outputs) {
      path = output.path;
      const draft = new Draft(path);
      drafts.push(draft);
      warnings.push(...(await output.write(draft.path)));
      await draft.flush();
    }
    for (const [index, draft] of drafts.entries()) {
      path = outputs[index].path;
      await draft.commit();
    }
    await Promise.all(drafts.map((draft) => draft.settle()));
    return warnings;
  } catch (error) {
    throw explain(path, error, drafts.at(-1)?.path);
  } finally {
    for (const draft of drafts) draft.discard();
  }
}
