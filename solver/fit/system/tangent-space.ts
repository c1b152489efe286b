/**
 * The steps that keep the constraints, to first order: Gauss–Jordan elimination of their Jacobian,
 * one constraint after another, so that a constraint which adds no rank is known as redundant.
 */
import type { Shape } from '../../geometry/shape.ts';
import { accumulate } from '../../math/cholesky.ts';
import type { SparseVector } from '../../math/sparse.ts';
import { conditionDerivatives, offsetsOf, type System } from './system.ts';

/** A smaller pivot counts as zero: the Jacobian's entries are of order 1, and good to about this. */
const SMALLEST_PIVOT = 2e-6;
const NEGLIGIBLE_ENTRY = 1e-11;

export interface TangentSpace {
  basis: SparseVector[];
  /** Whether each condition is implied by those before it. */
  redundant: boolean[];
}

function largestEntry(rows: Float64Array[]): { row: number; column: number } | undefined {
  let found;
  let largest = SMALLEST_PIVOT;
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < rows[row].length; column++) {
      if (Math.abs(rows[row][column]) <= largest) continue;
      largest = Math.abs(rows[row][column]);
      found = { row, column };
    }
  }
  return found;
}

export function tangentSpace(system: System, shapes: Shape[]): TangentSpace {
  const count = offsetsOf(shapes)[shapes.length];
  const pivots = new Map<number, Float64Array>();
  const redundant = conditionDerivatives(system, shapes).map(({ unknowns, columns }) => {
    const rows = columns[0].map((_, index) => {
      const row = new Float64Array(count);
      unknowns.forEach((unknown, at) => (row[unknown] = columns[at][index]));
      for (const unknown of unknowns) {
        const pivot = pivots.get(unknown);
        if (pivot) accumulate(row, pivot, -row[unknown]);
      }
      return row;
    });
    const rank = pivots.size;
    for (let entry = largestEntry(rows); entry; entry = largestEntry(rows)) {
      const { column } = entry;
      const [row] = rows.splice(entry.row, 1);
      const pivot = row.map((value) => value / row[column]);
      for (const other of [...rows, ...pivots.values()]) accumulate(other, pivot, -other[column]);
      pivots.set(column, pivot);
    }
    return pivots.size === rank;
  });
  const basis: SparseVector[] = [];
  for (let free = 0; free < count; free++) {
    if (pivots.has(free)) continue;
    const vector = { indices: [free], values: [1] };
    for (const [column, row] of pivots) {
      if (Math.abs(row[free]) < NEGLIGIBLE_ENTRY) continue;
      vector.indices.push(column);
      vector.values.push(-row[free]);
    }
    basis.push(vector);
  }
  return { basis, redundant };
}
