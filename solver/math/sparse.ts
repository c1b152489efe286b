/** Vectors of which few entries differ from 0. */

export interface SparseVector {
  indices: number[];
  values: number[];
}

export function sparseProduct(
  { indices, values }: SparseVector,
  dense: Float64Array,
  offset = 0,
): number {
  let sum = 0;
  for (let at = 0; at < indices.length; at++) sum += values[at] * dense[offset + indices[at]];
  return sum;
}

/** Σ amounts[i] · vectors[i] */
export function combine(
  vectors: SparseVector[],
  amounts: ArrayLike<number>,
  count: number,
): Float64Array {
  const sum = new Float64Array(count);
  vectors.forEach(({ indices, values }, at) => {
    for (let k = 0; k < indices.length; k++) sum[indices[k]] += amounts[at] * values[k];
  });
  return sum;
}
