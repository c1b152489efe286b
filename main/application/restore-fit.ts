import { withFit, withScan } from '../project/project.ts';
import type { Session } from './session.ts';

/** Goes back to an earlier fit's model and segments, and records that fit again as the latest. */
export function restoreFit(session: Session, fitId: string): void {
  session.jobs.refuseIfBusy();
  const restored = session.find('fit', (scan) => {
    const fit = scan.fits.find(({ id }) => id === fitId);
    return (
      fit &&
      withFit(
        { ...scan, model: fit.model, segmentation: fit.segmentation },
        fit.result,
        fit.nominalDeviations,
      )
    );
  });
  session.edit('Restore fit', withScan(session.project, restored));
}
