import { withScan } from '../project/project.ts';
import type { Session } from './session.ts';

/** Goes back to an earlier fit's model and segments. It becomes the latest, and no fit is lost. */
export function restoreFit(session: Session, fitId: string): void {
  session.jobs.refuseIfBusy();
  const restored = session.find('fit', (scan) => {
    const fit = scan.fits.find(({ id }) => id === fitId);
    const fits = scan.fits.filter((other) => other !== fit);
    return (
      fit && { ...scan, model: fit.model, segmentation: fit.segmentation, fits: [...fits, fit] }
    );
  });
  session.edit('Restore fit', withScan(session.project, restored));
}
