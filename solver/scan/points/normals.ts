/** Normals from the scatter of each point's neighbourhood. Their sense is arbitrary. */
import type { Dimension } from '../../../shared/cloud.ts';
import type { Vector } from '../../../shared/vector.ts';
import { scatterAt, type Scatter } from '../../math/scatter.ts';
import type { NeighbourGraph } from './neighbours.ts';

export interface LocalPlanes {
  normals: Float32Array;
  /** The rms distance of each neighbourhood from its plane, or in 2D its line. */
  roughness: Float64Array;
}

/** The plane through the points with these indices, and the sum of their squared distances from it. */
export function localPlane(
  positions: Float64Array,
  points: ArrayLike<number>,
  dimension: Dimension = 3,
): { centroid: Vector; normal: Vector; squares: number; scatter: Scatter } {
  const { centroid, scatter } = scatterAt(positions, points);
  // A large scatter in z keeps a 2D normal in the plane.
  if (dimension === 2) scatter.zz = scatter.trace;
  const squares = scatter.leastValue();
  return { centroid, normal: scatter.leastDirection(squares), squares, scatter };
}

export function estimateNormals(
  positions: Float64Array,
  { degree, neighbours }: NeighbourGraph,
  dimension: Dimension = 3,
): LocalPlanes {
  const count = positions.length / 3;
  const normals = new Float32Array(3 * count);
  const roughness = new Float64Array(count);
  const around = new Int32Array(degree + 1);
  for (let point = 0; point < count; point++) {
    around[0] = point;
    for (let slot = 0; slot < degree; slot++) around[slot + 1] = neighbours[point * degree + slot];
    const { normal, squares } = localPlane(positions, around, dimension);
    roughness[point] = Math.sqrt(squares / (degree + 1));
    for (let axis = 0; axis < 3; axis++) normals[3 * point + axis] = normal[axis];
  }
  return { normals, roughness };
}
