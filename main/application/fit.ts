import { InputError } from '../../shared/errors.ts';
import type { FittedScan } from '../../shared/operations.ts';
import type { FitResult } from '../../shared/result.ts';
import type { JobContext } from '../jobs/jobs.ts';
import {
  findingsOf,
  presentFit,
  type StoredFit,
  type StoredScan,
  volumeSettingsOf,
  withFit,
  withScan,
} from '../project/project.ts';
import type { Session } from './session.ts';

export function runFit(session: Session, scan: StoredScan, job: JobContext): Promise<FitResult> {
  const { name, cloud, segmentation, model } = scan;
  if (!segmentation) {
    throw new InputError(`${name} has no segments. A fit needs an integer "label" on each point.`);
  }
  if (!model) throw new InputError(`${name} has no model yet. Open one, then fit.`);
  const volume = volumeSettingsOf(session.project, scan);
  const { result: { nominal } = {}, nominalDeviations } = presentFit(scan) ?? {};
  return session.solver.run(
    'fit',
    {
      cloud: cloud.cloud,
      labels: segmentation.labels,
      model: model.model,
      modelName: model.name,
      volume,
      compared: nominal && nominalDeviations && { nominal, nominalDeviations },
    },
    job,
  );
}

export function fitScan(session: Session, scanId: string): Promise<void> {
  return session.jobs.run('Fitting', async (job) => {
    const scan = session.find('scan', (candidate) => candidate.id === scanId && candidate);
    const result = { ...(await runFit(session, scan, job)), findings: findingsOf(scan) };
    const fitted = withFit(scan, result, presentFit(scan)?.nominalDeviations);
    session.edit('Fit', withScan(session.project, fitted));
  });
}

/** With the polish of a provisional fit, which is waited for. */
export async function finalScan(
  session: Session,
  fitId: string,
  { signal }: Partial<JobContext> = {},
): Promise<FittedScan> {
  const result = await session.find('fit', (scan) => {
    const fit = scan.fits.find(({ id }) => id === fitId);
    return fit && session.editor.polished(scan, fit, signal);
  });
  return {
    ...fittedScan(session, fitId),
    result,
    nominalDeviations: nominalDeviationsOf(session, fitId),
  };
}

export function findFit(session: Session, fitId: string): StoredFit {
  return session.find('fit', ({ fits }) => fits.find(({ id }) => id === fitId));
}

export function nominalDeviationsOf(session: Session, fitId: string): Float64Array | undefined {
  return findFit(session, fitId).nominalDeviations;
}

export function fittedScan(session: Session, fitId: string): FittedScan {
  return session.find('fit', ({ cloud, fits }) => {
    const fit = fits.find(({ id }) => id === fitId);
    return fit && { cloud: cloud.cloud, labels: fit.segmentation.labels, result: fit.result };
  });
}
