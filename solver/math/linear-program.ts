/**
 * The linear minimax problem: the step x, with every |xₖ| ≤ radius, that minimises maxᵢ |rᵢ + Σ Jᵢₖ xₖ|.
 *
 * It is the linear program "minimise t, where ±(rᵢ + Jᵢ·x) ≤ t", with a few unknowns and up to millions
 * of rows. The dual simplex method keeps one row for each unknown, and exchanges one of them for the most
 * violated row until there is none. A general solver would need a tableau of all the rows.
 */
import { inverse, Matrix } from 'ml-matrix';
import { innerProduct } from './cholesky.ts';

/** The inequality normal · (x, t) ≤ bound. */
interface Row {
  normal: number[];
  bound: number;
}

const MOST_EXCHANGES = 500;
/** Each unknown is given about this cost, so that no two exchanges tie and the method cannot cycle. */
const TIE_BREAK = 1e-10;
const LEAST_PIVOT = 1e-9;
/** A row is met if it is violated by less than this share of the radius. */
const SLACK = 1e-10;

/** `slopes` holds the columns of J. `least` is the largest size of a residual after the step. */
export function minimaxStep(
  residuals: Float64Array,
  slopes: Float64Array[],
  radius: number,
): { step: number[]; least: number } {
  const size = slopes.length;
  const along = (unknown: number, sense: number): number[] =>
    Array.from({ length: size + 1 }, (_, at) => (at === unknown ? sense : 0));
  const lowest = slopes.map((_, unknown) => ({ normal: along(unknown, -1), bound: radius }));
  const highest = slopes.map((_, unknown) => ({ normal: along(unknown, 1), bound: radius }));
  const basis: Row[] = [...lowest, { normal: along(size, -1), bound: 0 }];
  const bounds = [...basis, ...highest];
  const cost = [...slopes.map((_, unknown) => TIE_BREAK * Math.sqrt(unknown + 2)), 1];
  const values = new Float64Array(residuals.length);

  for (let exchange = 0; ; exchange++) {
    const inverted = inverse(new Matrix(basis.map(({ normal }) => normal)));
    const corner = inverted.mmul(Matrix.columnVector(basis.map(({ bound }) => bound))).to1DArray();
    values.set(residuals);
    slopes.forEach((column, unknown) => {
      for (let at = 0; at < values.length; at++) values[at] += corner[unknown] * column[at];
    });
    let worst = 0;
    for (let at = 1; at < values.length; at++)
      if (Math.abs(values[at]) > Math.abs(values[worst])) worst = at;
    const sense = values[worst] < 0 ? -1 : 1;
    const violation = ({ normal, bound }: Row): number => innerProduct(normal, corner) - bound;
    const entering = bounds.reduce((a, b) => (violation(b) > violation(a) ? b : a), {
      normal: [...slopes.map((column) => sense * column[worst]), -1],
      bound: -sense * residuals[worst],
    });
    const answer = { step: corner.slice(0, size), least: Math.abs(values[worst]) };
    if (violation(entering) <= SLACK * radius || exchange === MOST_EXCHANGES) return answer;

    // The row that leaves is the one whose multiplier falls to zero first.
    const [multipliers, rates] = [cost.map((value) => -value), entering.normal].map((vector) =>
      Matrix.rowVector(vector).mmul(inverted).to1DArray(),
    );
    const ratios = rates.map((rate, at) =>
      rate > LEAST_PIVOT ? multipliers[at] / rate : Infinity,
    );
    const first = Math.min(...ratios);
    if (first === Infinity) return answer;
    basis[ratios.indexOf(first)] = entering;
  }
}
