import type { Routes } from '../../shared/api.ts';
import { placementOf } from '../../shared/section.ts';
import {
  storeSegmentation,
  volumeSettingsOf,
  withFit,
  withModel,
  withScan,
} from '../project/project.ts';
import type { Session } from './session.ts';

/** Replaces the scan's segments and model. The former ones stay with their fit. */
export function reconstructScan(
  session: Session,
  { scanId, tolerance, splines, freeform }: Routes['reconstruct']['request'],
): Promise<void> {
  return session.jobs.run('Reconstructing', async (job) => {
    const scan = session.find('scan', (candidate) => candidate.id === scanId && candidate);
    const volume = volumeSettingsOf(session.project, scan);
    const { labels, model, result } = await session.solver.run(
      'reconstruct',
      {
        cloud: scan.cloud.cloud,
        name: scan.name,
        tolerance,
        splines,
        freeform,
        volume,
        ...placementOf(scan.section),
      },
      job,
    );
    const segmented = { ...scan, segmentation: storeSegmentation(labels), hidden: undefined };
    const fitted = withFit(withModel(segmented, 'Reconstructed model', model), result);
    session.edit('Reconstruct', withScan(session.project, fitted));
  });
}
