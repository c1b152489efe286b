/**
 * How well the data fix each field. The covariance is σ² Z (Zᵀ H Z)⁻¹ Zᵀ, with σ² the residual
 * variance. That assumes independent noise of one size, and a model that is right; form error makes
 * the true uncertainty larger. A field that a free step moves has no covariance: it is undetermined.
 */
import { fieldKinds, fieldsOf, type Field } from '../../shared/geometry.ts';
import type { StartValues } from '../../shared/model.ts';
import type { Certainty } from '../../shared/result.ts';
import { DEGREE, norm, type Vector } from '../../shared/vector.ts';
import type { Shape } from '../geometry/shape.ts';
import { forwardSolve, innerProduct } from '../math/cholesky.ts';
import { combine, sparseProduct } from '../math/sparse.ts';
import { pointCountOf, type Solution } from './system/minimize.ts';
import { differentiator, type Derivatives, type System } from './system/system.ts';

/** A value counts as free if a free step moves it by more than this share of the step. */
const FREE_SHARE = 1e-4;

/** The root of the summed variances of these `rows` of the derivatives; undefined if one is left free. */
export function scatterOf(
  system: System,
  { reduced, cost }: Solution,
  { unknowns, columns }: Derivatives,
  rows: number[],
): number | undefined {
  let variance = 0;
  for (const row of rows) {
    const slope = { indices: unknowns, values: columns.map((column) => column[row]) };
    const limit = FREE_SHARE * Math.max(1, Math.hypot(...slope.values));
    if (reduced.freeSteps.some((free) => Math.abs(sparseProduct(slope, free)) > limit)) return;
    const dense = combine([slope], [1], reduced.unknowns);
    const along = reduced.basis.map((vector) => sparseProduct(vector, dense));
    const solved = forwardSolve(reduced.factor, along);
    variance += innerProduct(solved, solved);
  }
  return Math.sqrt((variance * cost) / Math.max(1, pointCountOf(system) - reduced.factor.rank));
}

/** A shape's values by field, all as lengths: an angle is given as its arc at the system's size. */
function fieldValues(shape: Shape, { size }: System): [Field | 'length', Vector][] {
  const made = shape.geometry();
  if (made.type === 'spline') return [];
  const geometry: StartValues = made;
  const fields = fieldsOf(made.type)
    .filter((field) => field in geometry && field !== 'order' && field !== 'angle')
    .map((field): [Field, Vector] => {
      const unit = fieldKinds[field] === 'angle' ? DEGREE * size : isAngular(field) ? size : 1;
      return [field, [geometry[field]!].flat().map((value) => value * unit)];
    });
  return geometry.step ? [...fields, ['length', [norm(geometry.step)]]] : fields;
}

function isAngular(field: Field | 'length'): boolean {
  return field !== 'length' && ['direction', 'angle'].includes(fieldKinds[field]);
}

/** The uncertainties of each element's fields. */
export function certaintiesOf(system: System, solution: Solution): Certainty[] {
  const differentiate = differentiator(system, solution.shapes);
  return solution.shapes.map((shape, element) => {
    const derivatives = differentiate([element], (shapes) =>
      fieldValues(shapes[element], system).flatMap(([, values]) => values),
    );
    const certainty: Certainty = { uncertainty: {}, undetermined: [] };
    let next = 0;
    for (const [field, values] of fieldValues(shape, system)) {
      const rows = values.map(() => next++);
      const scatter = scatterOf(system, solution, derivatives, rows);
      if (scatter !== undefined) {
        certainty.uncertainty[field] = isAngular(field) ? scatter / system.size / DEGREE : scatter;
      } else if (field !== 'length') certainty.undetermined.push(field);
    }
    return certainty;
  });
}
