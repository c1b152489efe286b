/**
 * Moves shapes onto their constraints c = 0 by damped Newton steps, −W⁻¹Jᵀ(J W⁻¹Jᵀ + μI)⁻¹c.
 * W is the normal matrix's block for each shape, so that what the data hold loosely gives way first.
 * The damping μ lets redundant rows through, and ends at the least violation when they conflict.
 */
import { seededRandom } from '../../../shared/random.ts';
import type { Shape } from '../../geometry/shape.ts';
import { cholesky, innerProduct, solve, type Cholesky } from '../../math/cholesky.ts';
import { combine, sparseProduct, type SparseVector } from '../../math/sparse.ts';
import type { NormalEquations } from './normal-equations.ts';
import { advanceAll, conditionDerivatives, offsetsOf, residualsOf, type System } from './system.ts';

/** The rounding of a coordinate, and the violation that still counts as held, as shares of the system's size. */
const EXACT = 2e-15;
export const HELD = 1e-11;
/** This share of the stiffest unknown is added to W, which bounds the condition number of J W⁻¹Jᵀ. */
const LEAST_STIFFNESS = 1e-8;
const LEAST_DAMPING = 1e-13;
const ITERATIONS = 100;

export interface Projection {
  shapes: Shape[];
  feasible: boolean;
}

/** Applies W⁻¹ to a row that covers whole shapes. */
type Compliance = (row: SparseVector) => SparseVector;

function complianceOf({ count, matrix }: NormalEquations, offsets: number[]): Compliance {
  let stiffest = 1;
  for (let at = 0; at < count; at++) stiffest = Math.max(stiffest, matrix[at * (count + 1)]);
  const factors = new Map<number, Cholesky>();
  offsets.slice(0, -1).forEach((first, element) => {
    const size = offsets[element + 1] - first;
    const block = new Float64Array(size * size).map(
      (_, at) => matrix[(first + Math.floor(at / size)) * count + first + (at % size)] / stiffest,
    );
    factors.set(first, cholesky(block, size, LEAST_STIFFNESS, 0));
  });
  return ({ indices, values }) => ({
    indices,
    values: indices.flatMap((unknown, at) => {
      const factor = factors.get(unknown);
      return factor ? [...solve(factor, values.slice(at, at + factor.size))] : [];
    }),
  });
}

/** Linearises at `shapes`; returns the step for any residuals and damping. */
function newtonSteps(
  system: System,
  shapes: Shape[],
  compliance: Compliance,
): (residuals: number[], damping: number) => Float64Array {
  const count = offsetsOf(shapes)[shapes.length];
  const rows = conditionDerivatives(system, shapes)
    .flatMap(({ unknowns, columns }) =>
      columns[0].map((_, at) => ({ indices: unknowns, values: columns.map((each) => each[at]) })),
    )
    .map((row, position) => ({ ...row, position }))
    .filter(({ values }) => values.some((value) => value !== 0));
  const yielding = rows.map(compliance);
  const size = rows.length;
  const matrix = new Float64Array(size * size);
  let largest = 0;
  yielding.forEach((vector, i) => {
    const dense = combine([vector], [1], count);
    for (let j = 0; j <= i; j++) {
      matrix[i * size + j] = matrix[j * size + i] = sparseProduct(rows[j], dense);
    }
    largest = Math.max(largest, matrix[i * (size + 1)]);
  });
  const factors = new Map<number, Cholesky>();
  return (residuals, damping) => {
    const factor = factors.get(damping) ?? cholesky(matrix, size, damping * largest, 0);
    factors.set(damping, factor);
    const wanted = rows.map(({ position }) => -residuals[position]);
    return combine(yielding, solve(factor, wanted), count);
  };
}

function descend(system: System, start: Shape[], compliance: Compliance): Projection {
  const evaluate = (shapes: Shape[]): { shapes: Shape[]; residuals: number[]; error: number } => {
    const residuals = system.conditions.flatMap((each) => residualsOf(system, each, shapes));
    const length = Math.sqrt(innerProduct(residuals, residuals));
    return {
      shapes,
      residuals,
      error: shapes.every(({ isValid }) => isValid) ? length / system.size : Infinity,
    };
  };
  let current = evaluate(start);
  let steps: ReturnType<typeof newtonSteps> | undefined;
  let fresh = false;
  let damping = LEAST_DAMPING;
  let slowSteps = 0;
  for (let iteration = 0; iteration < ITERATIONS && current.error > EXACT; iteration++) {
    if (!steps) [steps, fresh] = [newtonSteps(system, current.shapes, compliance), true];
    const trial = evaluate(advanceAll(system, current.shapes, steps(current.residuals, damping)));
    const ratio = trial.error / current.error;
    if (ratio < 1) current = trial;
    if (current.error < HELD && !(ratio < 0.5) && (fresh || current.error < 100 * EXACT)) break;
    if (ratio < 1) {
      slowSteps = ratio > 0.999 ? slowSteps + 1 : 0;
      if (slowSteps === 5) break;
      // The linearisation is kept for as long as it converges quickly.
      if (ratio > 0.05) steps = undefined;
      damping = Math.max(LEAST_DAMPING, damping / 30);
      fresh = false;
    } else if (!fresh) steps = undefined;
    else if ((damping *= 30) > 1e4) break;
  }
  return { shapes: current.shapes, feasible: current.error < HELD };
}

/** Projects shapes that a step has just taken off their constraints. */
export function projectBack(
  system: System,
  shapes: Shape[],
  equations: NormalEquations,
): Projection {
  if (system.conditions.length === 0)
    return { shapes, feasible: shapes.every(({ isValid }) => isValid) };
  const weighted = descend(system, shapes, complianceOf(equations, offsetsOf(shapes)));
  return weighted.feasible ? weighted : descend(system, weighted.shapes, (row) => row);
}

/** Projects start values, which may sit where a constraint has no slope, such as an angle at 0°. */
export function project(system: System, shapes: Shape[], equations: NormalEquations): Projection {
  const direct = projectBack(system, shapes, equations);
  if (direct.feasible) return direct;
  const random = seededRandom(1);
  const shake = new Float64Array(equations.count).map(() => 1e-4 * system.size * random.gaussian());
  return descend(system, advanceAll(system, shapes, shake), (row) => row);
}
