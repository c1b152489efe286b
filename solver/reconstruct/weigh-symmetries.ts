/** Evidence for the symmetries that a reconstruction took in without a proposal, so that all can be reviewed. */
import { counted } from '../../shared/counted.ts';
import type { Proposal } from '../../shared/findings.ts';
import { signedDistanceTo, type PrimitiveGeometry } from '../../shared/geometry.ts';
import type { FittedScan } from '../../shared/operations.ts';
import { proposedSymmetry } from '../../shared/proposals.ts';
import type { FittedCopy } from '../../shared/result.ts';
import { sampleOf, type Segment } from '../scan/points/segments.ts';
import { fitAlone, unknownsOf } from '../fit/choose-type.ts';
import { segmentsOf } from '../edit/draft.ts';

function varianceAbout(geometry: PrimitiveGeometry, segment: Segment): number {
  const [sample, deviation] = [sampleOf(segment), signedDistanceTo(geometry)];
  const [x, y, z] = segment.origin;
  let squares = 0;
  for (let at = 0; at < sample.length; at += 3) {
    squares += deviation(sample[at] + x, sample[at + 1] + y, sample[at + 2] + z) ** 2;
  }
  return squares / (sample.length / 3);
}

/** The deviation is the rms gap between the worst copy and its segment fitted alone; the limit is the noise. */
export function weighSymmetries(scan: FittedScan): Proposal[] {
  const { result } = scan;
  if (!result.findings) return [];
  const { noise, proposals } = result.findings;
  const weighed = proposals
    .filter(({ kind }) => kind === 'symmetry')
    .map((proposal) => proposedSymmetry(result, proposal));
  const gapOf = (copy: FittedCopy): number => {
    const segment = segmentsOf(scan).byLabel.get(copy.label);
    if (!segment || segment.pointCount <= unknownsOf(copy.type, result.dimension)) return 0;
    const alone = fitAlone(segment, result.dimension, copy.type);
    return Math.sqrt(Math.max(0, varianceAbout(copy, segment) - varianceAbout(alone, segment)));
  };
  return result.symmetries
    .filter((symmetry) => !weighed.includes(symmetry))
    .map((symmetry) => {
      const copies = result.primitives
        .filter(({ under }) => under.includes(symmetry.id))
        .flatMap((primitive) => primitive.copies);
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
