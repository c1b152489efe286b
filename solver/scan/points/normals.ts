/** Normals from the scatter of each point's neighbourhood. Their sense is arbitrary. */
import type { Dimension } from '../../../shared/cloud.ts';
import type { NeighbourGraph } from './neighbours.ts';

export interface LocalPlanes {
  normals: Float32Array;
  /** The rms distance of each neighbourhood from its plane, or in 2D its line. */
  roughness: Float64Array;
}

/**
 * For a scatter matrix (xx, xy, xz, yy, yz, zz), writes the direction of least scatter to `normal`
 * and returns that scatter. Newton's method climbs to the smallest root of the characteristic
 * polynomial from 0; the longest column of the adjugate there is the eigenvector.
 */
export function leastScatter(scatter: Float64Array, normal: Float64Array): number {
  const xx = scatter[0];
  const xy = scatter[1];
  const xz = scatter[2];
  const yy = scatter[3];
  const yz = scatter[4];
  const zz = scatter[5];
  const trace = xx + yy + zz;
  const minors = xx * yy - xy * xy + xx * zz - xz * xz + yy * zz - yz * yz;
  const determinant =
    xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  let least = 0;
  for (let round = 0; round < 20; round++) {
    const value = determinant - least * (minors - least * (trace - least));
    const step = value / (minors - least * (2 * trace - 3 * least));
    if (!(step > 1e-9 * least && step < trace)) break;
    least += step;
  }
  const a = (yy - least) * (zz - least) - yz * yz;
  const b = (xx - least) * (zz - least) - xz * xz;
  const c = (xx - least) * (yy - least) - xy * xy;
  const ab = xz * yz - xy * (zz - least);
  const ac = xy * yz - xz * (yy - least);
  const bc = xy * xz - yz * (xx - least);
  const first = a >= b && a >= c;
  const x = first ? a : b >= c ? ab : ac;
  const y = first ? ab : b >= c ? b : bc;
  const z = first ? ac : b >= c ? bc : c;
  const length = Math.sqrt(x * x + y * y + z * z);
  normal[0] = length > 0 ? x / length : 1;
  normal[1] = length > 0 ? y / length : 0;
  normal[2] = length > 0 ? z / length : 0;
  return least;
}

export function estimateNormals(
  positions: Float64Array,
  { degree, neighbours }: NeighbourGraph,
  dimension: Dimension = 3,
): LocalPlanes {
  const count = positions.length / 3;
  const normals = new Float32Array(3 * count);
  const roughness = new Float64Array(count);
  const scatter = new Float64Array(6);
  const normal = new Float64Array(3);
  const share = 1 / (degree + 1);
  for (let point = 0; point < count; point++) {
    let sumX = 0;
    let sumY = 0;
    let sumZ = 0;
    for (let at = 0; at < 6; at++) scatter[at] = 0;
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      const other = 3 * neighbours[slot];
      const x = positions[other] - positions[3 * point];
      const y = positions[other + 1] - positions[3 * point + 1];
      const z = positions[other + 2] - positions[3 * point + 2];
      sumX += x;
      sumY += y;
      sumZ += z;
      scatter[0] += x * x;
      scatter[1] += x * y;
      scatter[2] += x * z;
      scatter[3] += y * y;
      scatter[4] += y * z;
      scatter[5] += z * z;
    }
    scatter[0] -= sumX * sumX * share;
    scatter[1] -= sumX * sumY * share;
    scatter[2] -= sumX * sumZ * share;
    scatter[3] -= sumY * sumY * share;
    scatter[4] -= sumY * sumZ * share;
    scatter[5] -= sumZ * sumZ * share;
    // A large scatter in z keeps a 2D normal in the plane.
    if (dimension === 2) scatter[5] = scatter[0] + scatter[3];
    roughness[point] = Math.sqrt(leastScatter(scatter, normal) * share);
    for (let axis = 0; axis < 3; axis++) normals[3 * point + axis] = normal[axis];
  }
  return { normals, roughness };
}
