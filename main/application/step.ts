/** STEP models: each is analysed as it opens, and again at another tolerance. */
import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import type { Routes } from '../../shared/api.ts';
import type { Brep } from '../../shared/brep.ts';
import { InputError } from '../../shared/errors.ts';
import type { StepAnalysis, StepShape } from '../../shared/step-model.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { type StoredScan, withScan } from '../project/project.ts';
import { storeStep } from '../project/step-model.ts';
import type { Session } from './session.ts';

async function analyse(
  { solver }: Session,
  brep: Brep,
  job: JobContext,
  tolerance?: number,
): Promise<StepAnalysis> {
  const input = { brep: { ...brep, mesh: undefined }, tolerance };
  return {
    id: randomUUID(),
    symmetries: await solver.run('stepSymmetry', input, job),
    congruences: await solver.run('stepCongruence', input, job),
  };
}

export async function analysedStep(
  session: Session,
  name: string,
  brep: Brep,
  job: JobContext,
): Promise<StoredScan> {
  const { mesh } = brep;
  if (!mesh?.triangles.length) throw new InputError(`${name} has no face that can be drawn.`);
  return storeStep(name, { brep: { ...brep, mesh }, analysis: await analyse(session, brep, job) });
}

export async function readStoredStep(
  session: Session,
  path: string,
  job: JobContext,
): Promise<StoredScan> {
  const brep = await session.solver.run('readStep', { path, mesh: true }, job);
  return analysedStep(session, basename(path), brep, job);
}

export function analyseStep(
  session: Session,
  { scanId, tolerance }: Routes['analyseStep']['request'],
): Promise<void> {
  return session.jobs.run('Analysing', async (job) => {
    const scan = session.find('scan', (each) => each.id === scanId && each);
    if (!scan.step) throw new InputError(`${scan.name} is not a STEP model.`);
    const step = { ...scan.step, analysis: await analyse(session, scan.step.brep, job, tolerance) };
    session.edit('Change tolerance', withScan(session.project, { ...scan, step }));
  });
}

export function shapeOf(session: Session, { cloudId }: Routes['stepShape']['request']): StepShape {
  const { faces, mesh, solids, volume, min, max } = session.find(
    'STEP model',
    ({ cloud, step }) => cloud.id === cloudId && step?.brep,
  );
  const described = faces.map(({ geometry, recognised, outward, area, centroid, loops }) => ({
    geometry: geometry.type === 'freeform' ? { type: geometry.type } : geometry,
    recognised,
    outward,
    area,
    centroid,
    edges: loops.flat(),
  }));
  return { faces: described, mesh, solids, volume, min, max };
}
