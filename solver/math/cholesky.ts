/** Cholesky factorisation with pivoting, and the solves that use it. */

/**
 * Pᵀ A P = L Lᵀ for a symmetric matrix with no negative eigenvalue, pivoting on the largest
 * remaining diagonal entry. Unlike ml-matrix's factorisation it reveals the rank.
 */
export interface Cholesky {
  size: number;
  rank: number;
  /** The row of A that each row of L stands for. */
  order: number[];
  /** L's first `rank` columns; the row for A's row i starts at i × size. */
  lower: Float64Array;
}

/** Factors A + shift · I, and stops when no pivot is above `smallestPivot`. */
export function cholesky(
  matrix: Float64Array,
  size: number,
  shift: number,
  smallestPivot: number,
): Cholesky {
  const lower = new Float64Array(size * size);
  const order: number[] = [];
  const remaining: number[] = [];
  const nonzero: number[] = [];
  for (let index = 0; index < size; index++) {
    order.push(index);
    remaining.push(matrix[index * (size + 1)] + shift);
  }
  let rank = 0;
  for (; rank < size; rank++) {
    let best = rank;
    for (let at = rank + 1; at < size; at++) {
      if (remaining[order[at]] > remaining[order[best]]) best = at;
    }
    const pivot = order[best];
    if (!(remaining[pivot] > smallestPivot)) break;
    order[best] = order[rank];
    order[rank] = pivot;
    const root = Math.sqrt(remaining[pivot]);
    const pivotRow = pivot * size;
    lower[pivotRow + rank] = root;
    let used = 0;
    for (let k = 0; k < rank; k++) if (lower[pivotRow + k] !== 0) nonzero[used++] = k;
    for (let at = rank + 1; at < size; at++) {
      const row = order[at] * size;
      let sum = matrix[pivotRow + order[at]];
      for (let k = 0; k < used; k++) sum -= lower[row + nonzero[k]] * lower[pivotRow + nonzero[k]];
      sum /= root;
      lower[row + rank] = sum;
      remaining[order[at]] -= sum * sum;
    }
  }
  return { size, rank, order, lower };
}

/** y with L y = Pᵀ b. Its squared length is bᵀ A⁻¹ b. */
export function forwardSolve(
  { size, rank, order, lower }: Cholesky,
  values: ArrayLike<number>,
): Float64Array {
  const solved = new Float64Array(rank);
  for (let i = 0; i < rank; i++) {
    const row = order[i] * size;
    let sum = values[order[i]];
    for (let k = 0; k < i; k++) sum -= lower[row + k] * solved[k];
    solved[i] = sum / lower[row + i];
  }
  return solved;
}

function backSolve({ size, rank, order, lower }: Cholesky, values: Float64Array): Float64Array {
  const solved = new Float64Array(size);
  for (let i = rank - 1; i >= 0; i--) {
    const row = order[i] * size;
    const value = (solved[order[i]] = values[i] / lower[row + i]);
    for (let k = 0; k < i; k++) values[k] -= lower[row + k] * value;
  }
  return solved;
}

/** x with A x = b, and zero in the places past the rank. */
export function solve(factor: Cholesky, values: ArrayLike<number>): Float64Array {
  return backSolve(factor, forwardSolve(factor, values));
}

/** Vectors that span all x with A x = 0. */
export function nullVectors(factor: Cholesky): Float64Array[] {
  const { size, rank, order, lower } = factor;
  return order.slice(rank).map((index) => {
    const vector = backSolve(factor, lower.slice(index * size, index * size + rank));
    vector[index] = -1;
    return vector;
  });
}

export function innerProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** target += factor · values */
export function accumulate(target: Float64Array, values: Float64Array, factor: number): void {
  if (factor !== 0) for (let at = 0; at < target.length; at++) target[at] += factor * values[at];
}

/** The rows of A⁻¹. */
export function inverse(factor: Cholesky): Float64Array[] {
  return Array.from({ length: factor.size }, (_, at) =>
    solve(factor, new Float64Array(factor.size).fill(1, at, at + 1)),
  );
}
