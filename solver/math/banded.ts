/** Normal equations whose matrix is zero beyond a band about its diagonal, as those of a B-spline are. */

export class BandedEquations {
  readonly size: number;
  readonly band: number;
  /** Entry (i, j), for j from i − `band` up to i, is at i × `band` + j + `band`. */
  private readonly lower: Float64Array;

  constructor(size: number, band: number) {
    this.size = size;
    this.band = band;
    this.lower = new Float64Array(size * (band + 1));
  }

  /** Adds weight · r rᵀ for a row r that has these values at these rising indices. */
  add(indices: ArrayLike<number>, values: ArrayLike<number>, weight: number): void {
    const { lower, band } = this;
    for (let i = 0; i < indices.length; i++) {
      const row = (indices[i] + 1) * band;
      const weighted = weight * values[i];
      for (let j = 0; j <= i; j++) lower[row + indices[j]] += weighted * values[j];
    }
  }

  /** Solves by Cholesky's method, once and in place, for `width` right sides that are stored row by row. */
  solve(sides: Float64Array, width: number): Float64Array {
    const { lower, band, size } = this;
    for (let i = 0; i < size; i++) {
      const row = (i + 1) * band;
      const first = Math.max(0, i - band);
      for (let j = first; j <= i; j++) {
        const other = (j + 1) * band;
        let sum = lower[row + j];
        for (let k = first; k < j; k++) sum -= lower[row + k] * lower[other + k];
        lower[row + j] = j < i ? sum / lower[other + j] : Math.sqrt(sum);
      }
      for (let side = 0; side < width; side++) {
        let sum = sides[width * i + side];
        for (let k = first; k < i; k++) sum -= lower[row + k] * sides[width * k + side];
        sides[width * i + side] = sum / lower[row + i];
      }
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = (i + 1) * band;
      for (let side = 0; side < width; side++) {
        const value = (sides[width * i + side] /= lower[row + i]);
        for (let k = Math.max(0, i - band); k < i; k++)
          sides[width * k + side] -= lower[row + k] * value;
      }
    }
    return sides;
  }
}
