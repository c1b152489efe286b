/**
 * A fit as a Gaussian over its unknowns, so that a constraint can be tried without solving again.
 * With residuals r, Jacobian J and covariance C, holding it raises χ² by rᵀ (J C Jᵀ)⁻¹ r and moves
 * the unknowns by −C Jᵀ (J C Jᵀ)⁻¹ r. The same update on a unit matrix tells which rows are new.
 */
import type { Dimension } from '../../../shared/cloud.ts';
import {
  elementsIn,
  offsetsOf,
  residualsOf,
  type Condition,
  type System,
} from '../../fit/system/system.ts';
import type { Shape } from '../../geometry/shape.ts';
import { cholesky, forwardSolve, innerProduct, solve } from '../../math/cholesky.ts';

/** The step of the finite differences, as a share of the system's size. */
const DIFFERENCE_STEP = 1e-7;
/** Rows have entries of order 1. One with less than this left of its square is implied by others. */
const NEW_ROW = 1e-3;
/** The same limit before a constraint holds, when even its dependent rows have a slope of their own. */
const ROUGHLY_NEW_ROW = 2e-2;

export interface Estimate {
  system: System & { dimension: Dimension };
  origin: Shape[];
  offsets: number[];
  /** How far the unknowns' likeliest values are from `origin`. */
  shift: Float64Array;
  covariance: Float64Array;
  freedom: Float64Array;
}

export interface Trial {
  unknowns: number[];
  /** The rows that are new, with their residuals. */
  rows: number[][];
  residuals: number[];
  chiSquare: number;
  /** One standard deviation of each of the condition's residuals. */
  scatter: number[];
  /** How far the condition is from holding once its new rows do. */
  left: number;
}

/** Makes an estimate whose covariance has these `blocks` along its diagonal. */
export function makeEstimate(
  system: Estimate['system'],
  origin: Shape[],
  blocks: Float64Array[][],
): Estimate {
  const offsets = offsetsOf(origin);
  const count = offsets[origin.length];
  const covariance = new Float64Array(count * count);
  const freedom = new Float64Array(count * count);
  let first = 0;
  for (const block of blocks) {
    block.forEach((row, at) => covariance.set(row, (first + at) * count + first));
    first += block.length;
  }
  for (let at = 0; at < count; at++) freedom[at * (count + 1)] = 1;
  return { system, origin, offsets, shift: new Float64Array(count), covariance, freedom };
}

/** The named elements at their likeliest values; the other places are empty. */
export function shapesOf(estimate: Estimate, elements: number[]): Shape[] {
  const shapes: Shape[] = [];
  for (const element of elements) {
    const { origin, shift, offsets, system } = estimate;
    shapes[element] = origin[element].plus(shift, offsets[element], system.size);
  }
  return shapes;
}

function linearize(
  estimate: Estimate,
  condition: Condition,
  elements: number[],
): { values: number[]; rows: number[][] } {
  const { system, origin, shift, offsets } = estimate;
  const shapes = shapesOf(estimate, elements);
  const values = residualsOf(system, condition, shapes);
  const rows = values.map((): number[] => []);
  const step = DIFFERENCE_STEP * system.size;
  for (const element of elements) {
    const held = shapes[element];
    for (let unknown = offsets[element]; unknown < offsets[element + 1]; unknown++) {
      const before = shift[unknown];
      shift[unknown] += step;
      shapes[element] = origin[element].plus(shift, offsets[element], system.size);
      shift[unknown] = before;
      const moved = residualsOf(system, condition, shapes);
      for (let at = 0; at < moved.length; at++) rows[at].push((moved[at] - values[at]) / step);
    }
    shapes[element] = held;
  }
  return { values, rows };
}

/** M Jᵀ over the named unknowns, one column for each row of J. */
function times(matrix: Float64Array, count: number, at: number[], rows: number[][]): number[][] {
  return rows.map((row) =>
    at.map((unknown) => {
      let sum = 0;
      for (let k = 0; k < at.length; k++) sum += matrix[unknown * count + at[k]] * row[k];
      return sum;
    }),
  );
}

function products(rows: number[][], columns: number[][]): Float64Array {
  const matrix = new Float64Array(rows.length * rows.length);
  for (let at = 0; at < matrix.length; at++) {
    matrix[at] = innerProduct(rows[Math.floor(at / rows.length)], columns[at % rows.length]);
  }
  return matrix;
}

/** Tests a condition without changing the estimate. A second round linearises where it nearly holds. */
export function tryCondition(estimate: Estimate, condition: Condition): Trial {
  const { offsets, shift, covariance, freedom, system } = estimate;
  const elements = elementsIn(condition);
  const unknowns = elements.flatMap((element) =>
    Array.from({ length: offsets[element + 1] - offsets[element] }, (_, k) => offsets[element] + k),
  );
  const start = unknowns.map((unknown) => shift[unknown]);
  const round = (smallest: number): Omit<Trial, 'left' | 'unknowns'> => {
    const { values, rows: all } = linearize(estimate, condition, elements);
    const free = products(all, times(freedom, shift.length, unknowns, all));
    const { order, rank } = cholesky(free, all.length, 0, smallest);
    const chosen = order.slice(0, rank);
    const back = unknowns.map((unknown, k) => start[k] - shift[unknown]);
    const rows = chosen.map((at) => all[at]);
    const residuals = chosen.map((at) => values[at] + innerProduct(all[at], back));
    const columns = times(covariance, shift.length, unknowns, all);
    const gains = chosen.map((at) => columns[at]);
    const factor = cholesky(products(rows, gains), rank, 0, 0);
    const amounts = solve(factor, residuals);
    unknowns.forEach((unknown, k) => {
      shift[unknown] = gains.reduce((sum, gain, at) => sum - gain[k] * amounts[at], start[k]);
    });
    const whitened = forwardSolve(factor, residuals);
    const scatter = all.map((row, at) => Math.sqrt(Math.max(0, innerProduct(row, columns[at]))));
    return { rows, residuals, chiSquare: innerProduct(whitened, whitened), scatter };
  };
  round(ROUGHLY_NEW_ROW);
  const trial = round(NEW_ROW);
  const left = Math.hypot(...residualsOf(system, condition, shapesOf(estimate, elements)));
  unknowns.forEach((unknown, k) => (shift[unknown] = start[k]));
  return { ...trial, unknowns, left };
}

/** Takes one row out of `matrix`, and returns the step that changes that row's value by one. */
function remove(matrix: Float64Array, count: number, at: number[], row: number[]): Float64Array {
  const column = new Float64Array(count);
  for (let k = 0; k < at.length; k++) {
    for (let i = 0, from = at[k] * count; i < count; i++) column[i] += row[k] * matrix[from + i];
  }
  const variance = at.reduce((sum, unknown, k) => sum + row[k] * column[unknown], 0);
  if (!(variance > 0)) return column.fill(0);
  const used: number[] = [];
  for (let i = 0; i < count; i++) if (column[i] !== 0) used.push(i);
  for (const i of used) {
    const factor = column[i] / variance;
    for (let k = 0; k < used.length; k++) matrix[i * count + used[k]] -= factor * column[used[k]];
  }
  for (const i of used) column[i] /= variance;
  return column;
}

/** Updates the estimate, so that from now on it holds the condition that was tried. */
export function hold(estimate: Estimate, { unknowns, rows, residuals }: Trial): void {
  const { shift, covariance, freedom } = estimate;
  const start = unknowns.map((unknown) => shift[unknown]);
  rows.forEach((row, index) => {
    const moved = unknowns.map((unknown, k) => shift[unknown] - start[k]);
    const residual = residuals[index] + innerProduct(row, moved);
    const step = remove(covariance, shift.length, unknowns, row);
    for (let at = 0; at < shift.length; at++) shift[at] -= residual * step[at];
    remove(freedom, shift.length, unknowns, row);
  });
}
