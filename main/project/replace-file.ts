/** Saves one of the window's files, and words what goes wrong for its user. */
import { basename } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { Draft, KeptDraft, obstacleAt } from '../../shared/node/replace-file.ts';
import { fileFault } from './file-faults.ts';

/** `write` creates the draft, which then takes the place of `path`. */
export async function replaceFile<Output>(
  path: string,
  write: (draft: string) => Promise<Output>,
): Promise<Output> {
  let draft: Draft | undefined;
  try {
    const obstacle = obstacleAt(path);
    if (obstacle === 'read-only')
      throw new InputError(`${basename(path)} is read-only. Save under another name.`);
    if (obstacle) throw new InputError(`${path} is a folder or device, not a file.`);
    draft = new Draft(path);
    const output = await write(draft.path);
    await draft.flush();
    await draft.commit();
    await draft.settle();
    return output;
  } catch (error) {
    if (error instanceof KeptDraft) throw new InputError(`Cannot save ${path}: ${error.message}`);
    if (!(error instanceof InputError)) throw fileFault(error, `Cannot save ${path}`);
    throw draft ? new InputError(error.message.replaceAll(draft.path, () => path)) : error;
  } finally {
    draft?.discard();
  }
}
