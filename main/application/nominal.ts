import { basename, dirname } from 'node:path';
import type { Routes } from '../../shared/api.ts';
import { nominalSource } from '../project/nominal-source.ts';
import { storeSegmentation, volumeOf, withFit, withModel, withScan } from '../project/project.ts';
import { absolutePath } from './paths.ts';
import type { Session } from './session.ts';

/** Replaces the scan's segments and model with the nominal's. */
export function fitAgainstNominal(
  session: Session,
  request: Routes['fitNominal']['request'],
): Promise<void> {
  const path = absolutePath(request.path);
  const title = `Fit to ${basename(path)}`;
  return session.jobs.run(`Fitting to ${basename(path)}`, async (job) => {
    const scan = session.find('scan', (each) => each.id === request.scanId && each);
    const volume = volumeOf(session.project, scan);
    const input = { cloud: scan.cloud.cloud, volume, nominal: await nominalSource(path) };
    const { labels, model, result, nominalDeviations } = await session.solver.run(
      'fitNominal',
      input,
      job,
    );
    const modelled = withModel(
      { ...scan, segmentation: storeSegmentation(labels), hidden: undefined },
      basename(path),
      model,
    );
    session.folder = dirname(path);
    session.edit(title, withScan(session.project, withFit(modelled, result, nominalDeviations)));
  });
}
