/** Evidence for the symmetries that a reconstruction took in without a proposal, so that all can be reviewed. */
import { counted } from '../../shared/counted.ts';
import type { Proposal } from '../../shared/findings.ts';
import type { FittedScan } from '../../shared/operations.ts';
import { proposedSymmetry } from '../../shared/proposals.ts';
import { entriesOf, type FittedCopy, type FittedFreeformCopy } from '../../shared/result.ts';
import { fitAlone } from '../fit/choose-type.ts';
import { sampleOf, varianceAbout } from '../geometry/surface.ts';
import { surfaceOf, unknownsOf } from '../geometry/surfaces/index.ts';
import { thinned } from '../math/sampling.ts';
import { segmentsOf } from '../scan/points/segments.ts';

/** One proposal each. It weighs the worst copy's rms gap from its own free fit against the noise. */
export function weighSymmetries(scan: FittedScan): Proposal[] {
  const { result } = scan;
  if (!result.findings) return [];
  const { noise, proposals } = result.findings;
  const weighed = proposals
    .filter(({ kind }) => kind === 'symmetry')
    .map((proposal) => proposedSymmetry(result, proposal));
  const gapOf = (copy: FittedCopy | FittedFreeformCopy): number => {
    // A freeform's copy is not fitted alone, which would leave the noise.
    if ('knots' in copy) return Math.sqrt(Math.max(0, copy.rms ** 2 - noise ** 2));
    const segment = segmentsOf(scan).byLabel.get(copy.label);
    if (!segment || segment.pointCount <= unknownsOf(copy.type)) return 0;
    const alone = fitAlone(segment, result.dimension, copy.type);
    const { positions, points } = sampleOf({ positions: thinned(segment.stored, 256) });
    const [own, least] = [surfaceOf(copy), alone].map((each) =>
      varianceAbout(each, positions, points),
    );
    return Math.sqrt(Math.max(0, own - least));
  };
  return result.symmetries
    .filter((symmetry) => !weighed.includes(symmetry))
    .map((symmetry) => {
      const copies = entriesOf(result)
        .filter(({ under }) => under.includes(symmetry.id))
        .flatMap<FittedCopy | FittedFreeformCopy>((entry) => entry.copies);
      const order = symmetry.type === 'rotation' ? ` of order ${symmetry.order}` : '';
      const deviation = copies.reduce((worst, copy) => Math.max(worst, gapOf(copy)), 0);
      return {
        kind: 'symmetry',
        state: 'accepted',
        description: `${symmetry.id} is a ${symmetry.type}${order}, over ${counted(copies.length, 'segment')}`,
        evidence: { deviation, allowed: noise, unit: 'mm' },
        labels: copies.map(({ label }) => label),
      };
    });
}
