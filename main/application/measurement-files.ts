/** The list of measurements as a file, which `--measure` reads too. */
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Routes } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';
import { joinMeasurements, type Measurement } from '../../shared/measurement.ts';
import { replaceFile } from '../project/replace-file.ts';
import { absolutePath } from './paths.ts';
import { refuseToReplace } from './save.ts';
import type { Session } from './session.ts';

function measurementsOf(session: Session, scanId: string): Measurement[] {
  return session.find('scan', (scan) => scan.id === scanId && scan).model?.model.measurements ?? [];
}

export async function openMeasurements(
  session: Session,
  request: Routes['openMeasurements']['request'],
): Promise<void> {
  const path = absolutePath(request.path);
  const read = await session.idleSolver.run('readMeasurements', { path });
  const all = joinMeasurements(measurementsOf(session, request.scanId), read);
  await session.editor.measure(request.scanId, all);
  session.folder = dirname(path);
}

export async function saveMeasurements(
  session: Session,
  request: Routes['saveMeasurements']['request'],
): Promise<void> {
  const path = absolutePath(request.path);
  const measurements = measurementsOf(session, request.scanId);
  if (measurements.length === 0) throw new InputError('There are no measurements to save.');
  if (!request.overwrite) await refuseToReplace(session, path);
  const text = `${JSON.stringify({ measurements }, undefined, 2)}\n`;
  await replaceFile(path, (draft) => writeFile(draft, text));
  session.folder = dirname(path);
}
