/**
 * How well the data fix each field. With C = Z (Zᵀ H Z)⁻¹ Zᵀ, the covariance is σ² C + C F C.
 *
 * The first term is that of independent noise with the residual variance σ². The second is that of form
 * error, which does not average away: F is H with each face weighted by the variance that its patches
 * share, times the points that share it. What patches of a face show is the least by which all of it may be
 * off, so a face and its copies count as one patch. A field that a free step moves is undetermined.
 */
import { fieldKinds, fieldsOf, type Field } from '../../shared/geometry.ts';
import type { StartValues } from '../../shared/model.ts';
import type { Certainty } from '../../shared/result.ts';
import { DEGREE, norm, type Vector } from '../../shared/vector.ts';
import type { Shape } from '../geometry/shape.ts';
import { forwardSolve, innerProduct, solve } from '../math/cholesky.ts';
import { combine, sparseProduct } from '../math/sparse.ts';
import { sumOf } from '../math/statistics.ts';
import { measureQuickly } from './system/measure.ts';
import { pointCountOf, type Solution } from './system/minimize.ts';
import { normalEquations } from './system/normal-equations.ts';
import { differentiator, place, type Derivatives, type System } from './system/system.ts';

/** A value counts as free if a free step moves it by more than this share of the step. */
const FREE_SHARE = 1e-4;

/** The matrix F, for each observation's form error in mm; undefined if there is none. */
function formMatrix(
  system: System,
  { shapes }: Solution,
  forms: number[],
): Float64Array | undefined {
  if (!forms.some(Boolean)) return undefined;
  const copies = Map.groupBy(system.observations, ({ element }) => element);
  const points = new Map(
    [...copies].map(([element, observations]) => [
      element,
      sumOf(observations, ({ segment }) => segment.pointCount),
    ]),
  );
  const grams = system.observations.map((observation, at) => {
    const gram = measureQuickly(place(observation, shapes), observation.segment);
    const weight = points.get(observation.element)! * forms[at] ** 2;
    return { ...gram, sums: gram.sums.map((sum) => sum * weight) };
  });
  return normalEquations(system, shapes, grams).matrix;
}

/** The root of the summed variances of these `rows` of the derivatives; undefined if one is left free. */
export function scatterOf(
  system: System,
  { reduced, cost }: Solution,
  { unknowns, columns }: Derivatives,
  rows: number[],
  form?: Float64Array,
): number | undefined {
  let [variance, shared] = [0, 0];
  for (const row of rows) {
    const slope = { indices: unknowns, values: columns.map((column) => column[row]) };
    const limit = FREE_SHARE * Math.max(1, Math.hypot(...slope.values));
    if (reduced.freeSteps.some((free) => Math.abs(sparseProduct(slope, free)) > limit)) return;
    const dense = combine([slope], [1], reduced.unknowns);
    const along = reduced.basis.map((vector) => sparseProduct(vector, dense));
    const solved = forwardSolve(reduced.factor, along);
    variance += innerProduct(solved, solved);
    if (!form) continue;
    const response = combine(reduced.basis, solve(reduced.factor, along), reduced.unknowns);
    response.forEach((value, at) => {
      if (value !== 0)
        shared +=
          value *
          innerProduct(response, form.subarray(at * response.length, (at + 1) * response.length));
    });
  }
  return Math.sqrt(
    Math.max(0, shared) +
      (variance * cost) / Math.max(1, pointCountOf(system) - reduced.factor.rank),
  );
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

/** The uncertainties of each element's fields. `forms` are the observations' form errors. */
export function certaintiesOf(system: System, solution: Solution, forms: number[]): Certainty[] {
  const form = formMatrix(system, solution, forms);
  const differentiate = differentiator(system, solution.shapes);
  return solution.shapes.map((shape, element) => {
    const derivatives = differentiate([element], (shapes) =>
      fieldValues(shapes[element], system).flatMap(([, values]) => values),
    );
    const certainty: Certainty = { uncertainty: {}, undetermined: [] };
    let next = 0;
    for (const [field, values] of fieldValues(shape, system)) {
      const rows = values.map(() => next++);
      const scatter = scatterOf(system, solution, derivatives, rows, form);
      if (scatter !== undefined) {
        certainty.uncertainty[field] = isAngular(field) ? scatter / system.size / DEGREE : scatter;
      } else if (field !== 'length') certainty.undetermined.push(field);
    }
    return certainty;
  });
}
