/** Linear least squares: the x that minimises Σ w (r·x − b)², from the normal equations. */
import { cholesky, solve } from './cholesky.ts';

export class LeastSquares {
  readonly size: number;
  /** Σ w r rᵀ, and Σ w r b. */
  readonly matrix: Float64Array;
  readonly projected: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.matrix = new Float64Array(size * size);
    this.projected = new Float64Array(size);
  }

  add(row: ArrayLike<number>, value: number, weight = 1): void {
    const { size, matrix, projected } = this;
    for (let i = 0; i < size; i++) {
      const weighted = weight * row[i];
      projected[i] += weighted * value;
      for (let j = 0; j < size; j++) matrix[i * size + j] += weighted * row[j];
    }
  }

  /** The largest entry of the matrix, against which damping and rank are judged. */
  get stiffness(): number {
    return this.matrix.reduce((a, b) => Math.max(a, b), 0);
  }

  /** `damping`, a share of the stiffness, keeps an unknown that the rows leave free near 0. */
  solve(damping = 1e-13): Float64Array {
    return solve(cholesky(this.matrix, this.size, damping * this.stiffness, 0), this.projected);
  }
}

/** Solves a least-squares problem whose rows are all at hand. */
export function leastSquares(rows: ArrayLike<number>[], values: ArrayLike<number>): number[] {
  const equations = new LeastSquares(rows[0].length);
  rows.forEach((row, index) => equations.add(row, values[index]));
  return [...equations.solve()];
}
