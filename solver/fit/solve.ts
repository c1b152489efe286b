/** The fit on moments: from start values to the constrained optimum, with every rotation's order. */
import { limits } from '../../shared/limits.ts';
import { DEGREE, TURN } from '../../shared/vector.ts';
import { ANGLE, type Shape } from '../geometry/shape.ts';
import type { Symmetry } from '../geometry/symmetries/symmetry.ts';
import { scatterOf } from './certainty.ts';
import { conditionsOf } from './system/conditions.ts';
import { makeFeasible } from './system/conflicts.ts';
import { measureQuickly } from './system/measure.ts';
import { evaluate, minimize, type Solution } from './system/minimize.ts';
import { normalEquations } from './system/normal-equations.ts';
import type { Problem } from './system/problem.ts';
import { differentiator, type Condition, type System } from './system/system.ts';

export interface Solved extends Solution {
  /** The system, with only the conditions that are kept. */
  system: System;
  /** One for each of the problem's requirements. */
  conditions: Condition[];
  conflicts: Condition[][];
  /** The rotations whose order the data do not tell. */
  unknownOrders: number[];
  warnings: string[];
}

/** The tolerance of this stage, which need only come close, since the polish on all points follows. */
const TOLERANCE = 1e-4;
/** An order this near to a whole number needs no second try. */
const PLAIN_ORDER = 0.15;
/** A difference of more than this many standard deviations is not put down to noise. */
const SIGNIFICANT = 3;

function solveFrom(problem: Problem, start: Shape[]): Solved {
  const { size, observations } = problem;
  const conditions = conditionsOf(problem, start);
  const whole = { size, observations, conditions };
  const { system, shapes, conflicts } =
    conditions.length === 0
      ? { system: whole, shapes: start, conflicts: [] }
      : makeFeasible(
          whole,
          start,
          normalEquations(whole, start, evaluate(whole, start, measureQuickly).grams),
        );
  const solution = minimize(system, shapes, { measure: measureQuickly, tolerance: TOLERANCE });
  return { ...solution, system, conditions, conflicts, unknownOrders: [], warnings: [] };
}

/** Rounds a rotation's fitted angle to the whole order that fits best. */
function settleOrder(problem: Problem, free: Solved, element: number): Solved {
  const shape = free.shapes[element] as Symmetry;
  const angle = shape.angle - TURN * Math.round(shape.angle / TURN);
  const found = Math.min(TURN / Math.abs(angle), limits.rotationOrder);
  const near = Math.abs(found - Math.round(found)) < PLAIN_ORDER;
  const tried = (near ? [Math.round(found)] : [Math.floor(found), Math.ceil(found)]).map((order) =>
    Math.max(order, 2),
  );
  const best = [...new Set(tried)]
    .map((order) =>
      solveFrom(problem, free.shapes.with(element, shape.with({ angle }).withOrder(order))),
    )
    .reduce((a, b) => ((a.conflicts.length - b.conflicts.length || a.cost - b.cost) <= 0 ? a : b));

  const { size } = problem;
  const arc = differentiator(free.system, free.shapes)([element], (shapes) => [
    shapes[element].angle * size,
  ]);
  const scatter = scatterOf(free.system, free, arc, [0]);
  const { id } = problem.elements[element];
  const { order } = best.shapes[element] as Symmetry;
  const spread = scatter === undefined ? Infinity : ((scatter / size) * found * found) / TURN;
  const miss = Math.abs(found - order);
  const warnings = [...free.warnings];
  if (scatter === undefined) {
    warnings.push(
      `The scan does not tell the order of "${id}"; ${order} is a guess. State it in the model.`,
    );
  } else if (SIGNIFICANT * spread > 1 - miss) {
    warnings.push(
      `The order of "${id}" is uncertain: the scan gives ${found.toFixed(1)} ± ${spread.toFixed(1)}. ` +
        `State it in the model if you know it.`,
    );
  } else if (miss > Math.max(PLAIN_ORDER, 2 * SIGNIFICANT * spread)) {
    warnings.push(
      `The copies of "${id}" lie ${Math.abs(angle / DEGREE).toFixed(3)}° apart, which does not ` +
        `divide a turn. Order ${order} fits best.`,
    );
  }
  const unknownOrders = [...free.unknownOrders, ...(scatter === undefined ? [element] : [])];
  return { ...best, unknownOrders, warnings };
}

export function solveProblem(problem: Problem, start: Shape[]): Solved {
  return start.reduce(
    (solved, shape, element) =>
      shape.type === 'rotation' && shape.has(ANGLE)
        ? settleOrder(problem, solved, element)
        : solved,
    solveFrom(problem, start),
  );
}
