/**
 * All that a least-squares step needs from some points: G = Σ j jᵀ, where j holds the derivatives of
 * a point's distance by the surface's unknowns, and then that distance. The last entry of G is the
 * sum of the squared distances.
 */
import type { Vector } from '../../../shared/vector.ts';
import { BLOCK, type Surface } from '../surface.ts';

/** Room for the columns of the richest kind of surface. */
const columns = new Float64Array(16 * BLOCK);
const gathered = new Float64Array(3 * BLOCK);

/** Adds the products of every pair of columns to the lower triangle, two columns by two. */
function addProducts(size: number, count: number, sums: Float64Array): void {
  for (let i = 0; i < size; i += 2) {
    for (let j = 0; j <= i; j += 2) {
      let ac = 0;
      let ad = 0;
      let bc = 0;
      let bd = 0;
      for (let index = 0; index < count; index++) {
        const a = columns[i * BLOCK + index];
        const b = columns[(i + 1) * BLOCK + index];
        const c = columns[j * BLOCK + index];
        const d = columns[(j + 1) * BLOCK + index];
        ac += a * c;
        ad += a * d;
        bc += b * c;
        bd += b * d;
      }
      sums[i * size + j] += ac;
      if (j < i) sums[i * size + j + 1] += ad;
      if (i + 1 === size) continue;
      sums[(i + 1) * size + j] += bc;
      sums[(i + 1) * size + j + 1] += bd;
    }
  }
}

export interface Points {
  positions: Float64Array;
  /** The indices of the points that count. By default all do. */
  points?: ArrayLike<number>;
  /** Where the surface's coordinates are measured from. */
  origin?: Vector;
}

export function gramOf(
  surface: Surface,
  { positions, points, origin = [0, 0, 0] }: Points,
  sums: Float64Array = new Float64Array((surface.freedom + 1) ** 2),
): Float64Array {
  const size = surface.freedom + 1;
  const total = points ? points.length : positions.length / 3;
  sums.fill(0);
  if (!points && surface.kind.addSums) surface.kind.addSums(surface, positions, origin, sums);
  else {
    for (let first = 0; first < total; first += BLOCK) {
      const count = Math.min(BLOCK, total - first);
      for (let index = 0; index < count; index++) {
        const at = 3 * (points ? points[first + index] : first + index);
        gathered[3 * index] = positions[at] - origin[0];
        gathered[3 * index + 1] = positions[at + 1] - origin[1];
        gathered[3 * index + 2] = positions[at + 2] - origin[2];
      }
      surface.linearize(gathered, count, columns);
      addProducts(size, count, sums);
    }
  }
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++) sums[j * size + i] = sums[i * size + j];
  return sums;
}
