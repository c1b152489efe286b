import type { Bounds } from '../../shared/result.ts';
import {
  add,
  addScaled,
  basisAcross,
  cross,
  dot,
  scale,
  type Vector,
} from '../../shared/vector.ts';
import { momentsOf } from './system/moments.ts';
import { sampleOf, type Segment } from '../scan/points/segments.ts';
import type { Frame } from './shape-geometry.ts';
import type { Shape } from '../geometry/shape.ts';
import { eigenvectorsOf } from '../math/eigen.ts';

/** The shape's own direction, and across it the direction in which the points spread most. */
function edgesOf(shape: Shape, segment: Segment, dimension: number): Vector[] {
  const moments = momentsOf(segment, 1);
  const scatter = [1, 2, 3].map((row) => [...moments.subarray(10 * row + 1, 10 * row + 4)]);
  if (shape.kind === 'sphere' && dimension === 3) return eigenvectorsOf(scatter).vectors;
  const normal = dimension === 2 ? [0, 0, 1] : shape.direction;
  const [u, v] = basisAcross(normal);
  const spread = (a: Vector, b: Vector): number =>
    dot(
      a,
      scatter.map((row) => dot(row, b)),
    );
  const turn = Math.atan2(2 * spread(u, v), spread(u, u) - spread(v, v)) / 2;
  const along = addScaled(scale(u, Math.cos(turn)), v, Math.sin(turn));
  return [along, cross(normal, along), normal].slice(0, dimension);
}

/** Taken from the segment's sample, so a few points may lie just outside. */
export function boundsOf(shape: Shape, segment: Segment, { dimension, origin }: Frame): Bounds {
  const sample = sampleOf(segment);
  let middle = [0, 0, 0];
  const halfEdges = edgesOf(shape, segment, dimension).map((edge) => {
    const [x, y, z] = edge;
    let low = Infinity;
    let high = -Infinity;
    for (let at = 0; at < sample.length; at += 3) {
      const along = x * sample[at] + y * sample[at + 1] + z * sample[at + 2];
      low = Math.min(low, along);
      high = Math.max(high, along);
    }
    middle = addScaled(middle, edge, (low + high) / 2);
    return scale(edge, (high - low) / 2).slice(0, dimension);
  });
  return { middle: add(middle, origin).slice(0, dimension), halfEdges };
}
