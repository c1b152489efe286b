/**
 * All that a least-squares step needs from one segment: G = Σ j jᵀ over its points, where j holds
 * the derivatives of a point's distance by the eight `coordinatesOf` the copy, then the distance.
 */
import type { Segment } from '../../scan/points/segments.ts';
import type { Shape } from '../../geometry/shape.ts';

export const COORDINATES = 8;
export const GRAM_SIZE = COORDINATES + 1;

export interface Gram {
  sums: Float64Array;
  /** The sum of squared distances. */
  cost: number;
  /** How much of `cost` may be rounding. */
  rounding: number;
}

export type Measure = (shape: Shape, segment: Segment) => Gram;

export function coordinatesOf(shape: Shape): number[] {
  const { point, direction, radius } = shape;
  const last = shape.kind === 'cone' ? shape.angle : shape.majorRadius;
  return [point[0], point[1], point[2], direction[0], direction[1], direction[2], radius, last];
}

/** B M Bᵀ, where `rows` holds B's GRAM_SIZE rows (an absent one is zero) and M is `size` square. */
export function congruence(
  rows: (number[] | undefined)[],
  matrix: Float64Array,
  size: number,
): Float64Array {
  const sums = new Float64Array(GRAM_SIZE * GRAM_SIZE);
  const product = new Array<number>(size);
  for (let i = 0; i < GRAM_SIZE; i++) {
    const row = rows[i];
    if (!row) continue;
    product.fill(0);
    for (let k = 0; k < row.length; k++) {
      const factor = row[k];
      if (factor !== 0) for (let l = 0; l < size; l++) product[l] += factor * matrix[k * size + l];
    }
    for (let j = 0; j <= i; j++) {
      const other = rows[j];
      if (!other) continue;
      let sum = 0;
      for (let k = 0; k < other.length; k++) sum += product[k] * other[k];
      sums[i * GRAM_SIZE + j] = sums[j * GRAM_SIZE + i] = sum;
    }
  }
  return sums;
}
