/** Subsets of points, and the order statistics that judge them. */
import { seededRandom } from '../../shared/random.ts';
import { quantile } from '../../shared/statistics.ts';

/** Times the median size of normal errors, their standard deviation. */
const MEDIAN_TO_DEVIATION = 1.4826;

export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (test(index)) indices[found++] = index;
  return indices.slice(0, found);
}

/** About `most` of the indices, at random: a regular stride would pick out a scanner's rows. */
export function someIndices(count: number, most: number): Int32Array {
  const random = seededRandom(most);
  return indicesWhere(count, () => count <= most || random.uniform() * count < most);
}

export function pickTriples(values: ArrayLike<number>, indices: Int32Array): Float64Array {
  const picked = new Float64Array(3 * indices.length);
  for (let rank = 0; rank < indices.length; rank++) {
    for (let axis = 0; axis < 3; axis++) picked[3 * rank + axis] = values[3 * indices[rank] + axis];
  }
  return picked;
}

export function thin(positions: Float64Array, most: number): Float64Array {
  const count = positions.length / 3;
  return count <= most ? positions : pickTriples(positions, someIndices(count, most));
}

/** The standard deviation of errors about zero, unmoved by a minority of wild ones. */
export function robustDeviation(errors: ArrayLike<number>): number {
  return MEDIAN_TO_DEVIATION * quantile(Float64Array.from(errors).map(Math.abs), 0.5);
}
