import { basename, dirname } from 'node:path';
import { examples } from '../../resources/examples/index.ts';
import { fileTypes, type Routes } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import type { ScanOptions } from '../../shared/operations.ts';
import type { FitResult } from '../../shared/result.ts';
import { loadProject } from '../project/load-project.ts';
import {
  activeScan,
  EMPTY_PROJECT,
  storeScan,
  withFit,
  withModel,
  withScan,
} from '../project/project.ts';
import { runFit } from './fit.ts';
import { absolutePath, isOfType, stampOf } from './paths.ts';
import type { Session } from './session.ts';

function atMostOne(paths: string[], what: string): string | undefined {
  if (paths.length <= 1) return paths[0];
  const names = paths.map((path) => basename(path)).join(', ');
  throw new InputError(`Open one ${what} at a time. These are all ${what}s: ${names}.`);
}

/** The project, then the scans, then the model. If any of them fails, nothing changes. */
export async function openFiles(
  session: Session,
  request: Routes['open']['request'] & Pick<ScanOptions, 'section'>,
): Promise<void> {
  const paths = request.paths.map(absolutePath);
  const projectPath = atMostOne(
    paths.filter((path) => isOfType(path, fileTypes.project)),
    'project',
  );
  const modelPath = atMostOne(
    paths.filter((path) => isOfType(path, fileTypes.model)),
    'model',
  );
  const scanPaths = paths.filter((path) => path !== projectPath && path !== modelPath);
  if (projectPath) session.refuseToLoseWork(request.discard);

  const subject = paths.length === 1 ? basename(paths[0]) : `${paths.length} files`;
  await session.jobs.run(`Opening ${subject}`, async (job) => {
    const file = projectPath ? { path: projectPath, stamp: await stampOf(projectPath) } : undefined;
    const progress = (fraction: number): void => job.progress('Reading the project', fraction);
    const base = file ? await loadProject(file.path, { ...job, progress }) : session.project;

    let project = base;
    for (const path of scanPaths) {
      const scan = await session.solver.run(
        'readScan',
        { path, unit: request.unit, section: request.section },
        job,
      );
      project = withScan(project, storeScan(basename(path), scan));
    }
    if (modelPath) {
      const name = basename(modelPath);
      const scan = activeScan(project);
      if (!scan) throw new InputError(`${name} is a model. First open the scan to fit it to.`);
      const model = await session.solver.run('readModel', { path: modelPath }, job);
      project = withScan(project, withModel(scan, name, model));
    }

    job.signal.throwIfAborted();
    if (!session.dropped.holds(dirname(paths[0]))) session.folder = dirname(paths[0]);
    if (file) session.replace(base, file);
    if (project !== base) session.edit(`Open ${subject}`, project);
  });
}

/** An example can be had again at any time, so it counts as saved until it is edited. */
export async function openExample(
  session: Session,
  { id, discard }: Routes['openExample']['request'],
): Promise<FitResult> {
  const title = examples.find((example) => example.id === id)?.title ?? id;
  session.refuseToLoseWork(discard);
  return session.jobs.run(`Opening ${title}`, async (job) => {
    const { cloud, labels, model } = await session.solver.run('example', { id }, job);
    const bare = storeScan(title, { kind: 'points', cloud, labels, warnings: [] });
    const scan = withModel(bare, 'Example model', model);
    session.replace(withScan(EMPTY_PROJECT, scan));
    const result = await runFit(session, scan, job);
    session.replace(withScan(EMPTY_PROJECT, withFit(scan, result)));
    return result;
  });
}
