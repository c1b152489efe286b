/** The box around a segment's points, in the directions of its surface. */
import type { Bounds } from '../../shared/result.ts';
import { add, addScaled, cross, scale, UP, vectorsOf, type Vector } from '../../shared/vector.ts';
import { rangeAlong } from '../math/ranges.ts';
import { Scatter } from '../math/scatter.ts';
import { fewPointsOf, type Segment } from '../scan/points/segments.ts';
import { momentsOf } from './system/moments.ts';
import type { Observed } from './system/system.ts';

/** The box's directions: the surface's own, and across it the one in which the points spread most. */
function edgesOf({ dimension, locus, direction }: Observed, segment: Segment): Vector[] {
  const [, , , , xx, yy, zz, xy, xz, yz] = momentsOf(segment, 1);
  const scatter = Object.assign(new Scatter(), { xx, xy, xz, yy, yz, zz });
  if (locus === 'centre' && dimension === 3) return scatter.principalAxes().vectors;
  const normal = dimension === 2 ? UP : direction;
  const along = scatter.widestAcross(normal);
  return [along, cross(normal, along), normal].slice(0, dimension);
}

/** The box is taken from the segment's sample, so a few points may lie just outside. */
export function boundsOf(surface: Observed, segment: Segment): Bounds {
  const { dimension } = surface;
  const sample = vectorsOf(fewPointsOf(segment));
  let middle = [0, 0, 0];
  const halfEdges = edgesOf(surface, segment).map((edge) => {
    const [low, high] = rangeAlong(sample, edge);
    middle = addScaled(middle, edge, (low + high) / 2);
    return scale(edge, (high - low) / 2).slice(0, dimension);
  });
  return { middle: add(middle, segment.origin).slice(0, dimension), halfEdges };
}
