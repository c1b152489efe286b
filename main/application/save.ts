/** Saving and exporting. Neither replaces a file that the user has not agreed to lose. */
import { basename, dirname } from 'node:path';
import { fileTypes, type Routes } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import { parseSection } from '../../shared/section.ts';
import { Refusal } from '../jobs/refusal.ts';
import { shapeIdOf, sourceOf } from '../project/project.ts';
import { replaceFile } from '../project/replace-file.ts';
import { saveProject } from '../project/save-project.ts';
import { finalScan, findFit } from './fit.ts';
import { absolutePath, isOfType, stampOf } from './paths.ts';
import type { Session } from './session.ts';
import { inWindowWords } from './window-words.ts';

export async function refuseToReplace({ file }: Session, path: string): Promise<void> {
  const stamp = await stampOf(path);
  const own = file?.path === path;
  if (!stamp || (own && stamp === file.stamp)) return;
  const reason = own ? 'was changed elsewhere since it was opened or saved here' : 'already exists';
  throw new Refusal('exists', `${basename(path)} ${reason}.`);
}

export async function save(session: Session, request: Routes['save']['request']): Promise<void> {
  const named = request.path === undefined ? session.file?.path : absolutePath(request.path);
  if (!named) throw new InputError('This project has no file yet. Choose a name for it.');
  const path = isOfType(named, fileTypes.project) ? named : `${named}.nfold`;
  session.jobs.refuseIfBusy();
  if (!request.overwrite) await refuseToReplace(session, path);

  await session.jobs.run(`Saving ${basename(path)}`, async (job) => {
    // A polish that fails must not cost the user the work: it is tried again on opening.
    await session.editor.settle(job.signal).catch(() => job.signal.throwIfAborted());
    const { project } = session;
    const progress = (fraction: number): void => job.progress('Writing the project', fraction);
    await saveProject(path, project, { ...job, progress });
    session.folder = dirname(path);
    session.markSaved(project, { path, stamp: await stampOf(path) });
  });
}

export async function exportFit(
  session: Session,
  { fitId, content, overwrite, ...request }: Routes['export']['request'],
): Promise<Routes['export']['response']> {
  const path = absolutePath(request.path);
  if (!overwrite && isOfType(path, fileTypes[content])) await refuseToReplace(session, path);

  return session.jobs.run(`Exporting ${basename(path)}`, async (job) => {
    const shapeId = shapeIdOf(findFit(session, fitId));
    const fitted = await finalScan(session, fitId, job);
    const scan = session.find('fit', (one) => one.fits.some(({ id }) => id === fitId) && one);
    const cut = request.cut === undefined ? undefined : parseSection(request.cut);
    const sews = /\.(ste?p|stl)$/i.test(path) && !request.faces && !request.align;
    const built = sews
      ? await session.solids.kept(shapeId, request.observed ?? false, job.signal)
      : undefined;
    const input = { ...fitted, ...request, cut, built, source: sourceOf(session.project, scan) };
    // A cancel kills the solver, which so cannot be left to clear up its own draft.
    const output = await replaceFile(path, (draft) =>
      content === 'result'
        ? session.solver.run('exportResult', { ...input, path: draft }, job)
        : session.solver.run('exportPoints', { ...input, path: draft }, job),
    );
    session.folder = dirname(path);
    return { ...output, warnings: output.warnings.map(inWindowWords) };
  });
}
