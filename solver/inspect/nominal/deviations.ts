/** Every point's signed distance from the aligned nominal, positive for more material. */
import { UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import { distance, vectorAt, type Vector } from '../../../shared/vector.ts';
import { distanceTo } from '../../geometry/surface.ts';
import { leastBy, mostBy } from '../../math/statistics.ts';
import type { Locator } from './locator.ts';
import type { Sides } from './material-side.ts';
import type { Nominal } from './nominal.ts';

/** The faces of this many of the nearest samples are tried. */
const NEAREST = 6;
/** A point is past its face's edge if it is this many spacings aside from the face's nearest sample. */
const WIDEST_GAP = 1.5;

/** A point on a face is measured from that face; any other from the nearest, within its bounds. */
export function nominalDeviations(
  { positions }: Cloud,
  labels: Labels,
  { samples, faces, outward }: Nominal,
  { pose, sides, locator }: { pose: Isometry; sides: Sides; locator: Locator },
): Float64Array {
  const fromFace = (label: number, point: Vector): number =>
    (sides.get(label) ?? 1) * distanceTo(faces[label], point);
  const fromNearest = (point: Vector): number => {
    const near = [...locator.tree.around(point, NEAREST).indices];
    const fieldOf = (sample: number): unknown => outward?.[sample] ?? samples.labels[sample];
    const distinct = near.filter(
      (sample, at) => near.findIndex((other) => fieldOf(other) === fieldOf(sample)) === at,
    );
    const tried = distinct.map((sample) => {
      const height = outward
        ? distanceTo(outward[sample], point)
        : fromFace(samples.labels[sample], point);
      const apart = distance(point, vectorAt(samples.positions, sample));
      const aside = Math.sqrt(Math.max(0, apart ** 2 - height ** 2));
      const beyond = aside - WIDEST_GAP * samples.spacing;
      return { height, beyond, gap: Math.hypot(height, Math.min(aside, 3 * Math.max(0, beyond))) };
    });
    const { height, beyond, gap } = leastBy(tried, ({ gap }) => gap);
    if (beyond <= 0) return height;
    // Past an edge, the face that the point is farthest from tells which side it is on.
    return mostBy(tried, (each) => Math.abs(each.height)).height < 0 ? -gap : gap;
  };
  return Float64Array.from(labels, (label, index) => {
    const point = movePoint(pose, vectorAt(positions, index));
    return label === UNASSIGNED ? fromNearest(point) : fromFace(label, point);
  });
}
