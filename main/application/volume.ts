/** A project keeps a volume's surface. Its voxels are read from their file when they are needed. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { ArrayRoutes, Routes } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import { volumeSourceOf, type ReadOptions, type VolumeSource } from '../../shared/scan-options.ts';
import { millimetresPer } from '../../shared/scan.ts';
import { SLICE_PIXELS, type VolumeSurvey } from '../../shared/volume.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { type StoredScan, storeScan, withScan } from '../project/project.ts';
import { absolutePath } from './paths.ts';
import type { Session } from './session.ts';
import { inWindowWords, rethrowInWindowWords } from './window-words.ts';

/** Reads a scan of any kind; one from a volume remembers where its voxels are. */
export async function readStoredScan(
  session: Session,
  path: string,
  options: ReadOptions,
  job: JobContext,
): Promise<StoredScan> {
  const scan = await session.solver
    .run('readScan', { path, ...options }, job)
    .catch(rethrowInWindowWords);
  const volume = volumeSourceOf(path, options, scan);
  const warnings = scan.warnings.map(inWindowWords);
  return { ...storeScan(basename(path), scan), warnings, ...(volume && { volume }) };
}

/** Where it was opened, or else beside the project, with which it may have been moved. */
export function volumePath(session: Session, { path }: VolumeSource): string | undefined {
  const name = path.split(/[\\/]/).at(-1) ?? path;
  const beside = session.file ? [join(dirname(session.file.path), name)] : [];
  return [path, ...beside].find((place) => existsSync(place));
}

function findVolume(session: Session, scanId: string): [StoredScan, VolumeSource] {
  return session.find<[StoredScan, VolumeSource]>(
    'volume',
    (scan) => scan.id === scanId && scan.volume && [scan, scan.volume],
  );
}

function requirePath(session: Session, volume: VolumeSource): string {
  const path = volumePath(session, volume);
  if (path) return path;
  throw new InputError(`The volume is no longer at ${volume.path}.`);
}

function requireSameSize(path: string, size: number[], volume: VolumeSource): void {
  if (size.join() === volume.size.join()) return;
  const [found, wanted] = [size, volume.size].map((counts) => counts.join(' × '));
  throw new InputError(`${path} has ${found} voxels, but this scan was made from ${wanted}.`);
}

/** Its `threshold` is the automatic one, whatever the surface was found with. */
export async function surveyOf(session: Session, scanId: string): Promise<VolumeSurvey> {
  const [, volume] = findVolume(session, scanId);
  const path = requirePath(session, volume);
  const input = { ...volume.options, iso: undefined, path };
  const survey = await session.viewingSolver.run('surveyVolume', input);
  requireSameSize(path, survey.size, volume);
  return survey;
}

export async function sliceOf(
  session: Session,
  { scanId, axis, index }: ArrayRoutes['volumeSlice']['request'],
): Promise<Float32Array> {
  const [, volume] = findVolume(session, scanId);
  const path = requirePath(session, volume);
  const input = { ...volume.options, path, axis, index, longestSide: SLICE_PIXELS };
  return (await session.viewingSolver.run('volumeSlice', input)).values;
}

/** The scan's segments, model and fits belong to the old points, and go with them. */
export function resurface(
  session: Session,
  { scanId, iso, crop, voxel, invert }: Routes['resurface']['request'],
): Promise<void> {
  return session.jobs.run('Finding the surface', async (job) => {
    const [{ id, name }, volume] = findVolume(session, scanId);
    const unit = millimetresPer[volume.options.forceUnit ?? volume.options.unit ?? 'mm'];
    const given = voxel?.map((length) => length / unit) ?? volume.options.voxel;
    const options = {
      ...volume.options,
      iso,
      crop,
      voxel: given,
      ...(invert !== undefined && { invert }),
    };
    const scan = await readStoredScan(session, requirePath(session, volume), options, job);
    session.edit('Update surface', withScan(session.project, { ...scan, id, name }));
  });
}

export function locateVolume(
  session: Session,
  request: Routes['locateVolume']['request'],
): Promise<void> {
  return session.jobs.run('Checking the volume', async (job) => {
    const [scan, volume] = findVolume(session, request.scanId);
    const path = absolutePath(request.path);
    const { size } = await session.solver.run('surveyVolume', { ...volume.options, path }, job);
    requireSameSize(path, size, volume);
    const located = { ...scan, volume: { ...volume, path } };
    session.edit('Locate volume', withScan(session.project, located));
  });
}
