/** Distances from a face's surface, primitive or freeform, positive outside the material. */
import type { BrepFace } from '../../shared/brep.ts';
import { signedDistanceTo, type DistanceFunction } from '../../shared/geometry.ts';
import { normalize, type Vector } from '../../shared/vector.ts';
import { distanceToFreeform } from '../geometry/surfaces/freeform.ts';

/** In mm: far below any radius of a part, and far above rounding. */
export const NORMAL_STEP = 1e-3;

export function outwardDistance({
  geometry,
  outward,
}: Pick<BrepFace, 'geometry' | 'outward'>): DistanceFunction {
  const deviation =
    geometry.type === 'freeform' ? distanceToFreeform(geometry) : signedDistanceTo(geometry);
  return outward > 0 ? deviation : (x, y, z) => -deviation(x, y, z);
}

export function normalAt(deviation: DistanceFunction, [x, y, z]: Vector): Vector {
  const here = deviation(x, y, z);
  return normalize([
    deviation(x + NORMAL_STEP, y, z) - here,
    deviation(x, y + NORMAL_STEP, z) - here,
    deviation(x, y, z + NORMAL_STEP) - here,
  ]);
}
