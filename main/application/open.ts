import { mkdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { catalog } from '../../resources/examples/catalog.ts';
import { fileTypes, type Routes } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import type { FitResult } from '../../shared/result.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { fileFault } from '../project/file-faults.ts';
import { loadProject } from '../project/load-project.ts';
import {
  activeScan,
  EMPTY_PROJECT,
  storeScan,
  withFit,
  withModel,
  withScan,
} from '../project/project.ts';
import { replaceFile } from '../project/replace-file.ts';
import { withoutCompanions } from './companions.ts';
import { runFit } from './fit.ts';
import { absolutePath, isOfType, stampOf } from './paths.ts';
import { storedSection } from './section.ts';
import type { Session } from './session.ts';
import { analysedStep, readStoredStep } from './step.ts';
import { readStoredScan } from './volume.ts';

function atMostOne(paths: string[], what: string): string | undefined {
  if (paths.length <= 1) return paths[0];
  const names = paths.map((path) => basename(path)).join(', ');
  throw new InputError(`Open one ${what} at a time. These are all ${what}s: ${names}.`);
}

/** The project, then the scans, then the model. If any of them fails, nothing changes. */
export async function openFiles(
  session: Session,
  { paths: named, discard, section, ...options }: Routes['open']['request'],
): Promise<void> {
  const paths = await withoutCompanions(named.map(absolutePath));
  const projectPath = atMostOne(
    paths.filter((path) => isOfType(path, fileTypes.project)),
    'project',
  );
  const modelPath = atMostOne(
    paths.filter((path) => isOfType(path, fileTypes.model)),
    'model',
  );
  const scanPaths = paths.filter((path) => path !== projectPath && path !== modelPath);
  if (projectPath) session.refuseToLoseWork(discard);

  const subject = paths.length === 1 ? basename(paths[0]) : `${paths.length} files`;
  await session.jobs.run(`Opening ${subject}`, async (job) => {
    const file = projectPath ? { path: projectPath, stamp: await stampOf(projectPath) } : undefined;
    const progress = (fraction: number): void => job.progress('Reading the project', fraction);
    const base = file ? await loadProject(file.path, { ...job, progress }) : session.project;

    let project = base;
    for (const path of scanPaths) {
      if (isOfType(path, fileTypes.step)) {
        if (section)
          throw new InputError(`${basename(path)}: a section needs a scan, not a STEP file.`);
        project = withScan(project, await readStoredStep(session, path, job));
        continue;
      }
      const scan = await readStoredScan(session, path, options, job);
      project = withScan(project, scan);
      if (section) project = withScan(project, await storedSection(session, scan, section, job));
    }
    if (modelPath) {
      const name = basename(modelPath);
      const scan = activeScan(project);
      if (!scan || scan.step)
        throw new InputError(`${name} is a model. First open the scan to fit it to.`);
      const model = await session.solver.run('readModel', { path: modelPath }, job);
      project = withScan(project, withModel(scan, name, model));
    }

    job.signal.throwIfAborted();
    if (!session.dropped.holds(dirname(paths[0]))) session.folder = dirname(paths[0]);
    if (file) session.replace(base, file);
    if (project !== base) session.edit(`Open ${subject}`, project);
  });
}

/** The volume is written to a file, from which it is then read like any other. */
async function openVolumeExample(
  session: Session,
  id: string,
  name: string,
  job: JobContext,
): Promise<undefined> {
  const path = join(session.exampleFolder, `${id}.nrrd`);
  await mkdir(dirname(path), { recursive: true }).catch((error: unknown) => {
    throw fileFault(error, `Cannot write the example to ${path}`);
  });
  await replaceFile(path, (draft) =>
    session.solver.run('writeVolumeExample', { path: draft }, job),
  );
  const scan = await readStoredScan(session, path, {}, job);
  session.replace(withScan(EMPTY_PROJECT, { ...scan, name }));
}

/** An example can be had again at any time, so it counts as saved until it is edited. */
export async function openExample(
  session: Session,
  { id, discard }: Routes['openExample']['request'],
): Promise<FitResult | undefined> {
  const { title = id, kind } = catalog.find((example) => example.id === id) ?? {};
  session.refuseToLoseWork(discard);
  return session.jobs.run(`Opening ${title}`, async (job) => {
    if (kind === 'volume') return openVolumeExample(session, id, title, job);
    if (kind === 'step') {
      const { brep } = await session.solver.run('stepExample', {}, job);
      session.replace(withScan(EMPTY_PROJECT, await analysedStep(session, title, brep, job)));
      return undefined;
    }
    const { cloud, labels, model } = await session.solver.run('example', { id }, job);
    const bare = storeScan(title, { kind: 'points', cloud, labels, warnings: [] });
    const scan = withModel(bare, 'Example model', model);
    session.replace(withScan(EMPTY_PROJECT, scan));
    const result = await runFit(session, scan, job);
    session.replace(withScan(EMPTY_PROJECT, withFit(scan, result)));
    return result;
  });
}
