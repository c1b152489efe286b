/**
 * The estimate is only linear, so the constraints that it accepts are put to a true fit on moments.
 * That fit is given few steps: constraints that the scan supports start next to their optimum.
 */
import type { Evidence } from '../../../shared/findings.ts';
import type { Model, ModelConstraint } from '../../../shared/model.ts';
import { anchor } from '../../fit/gauge.ts';
import { conditionsOf, nearestBranch } from '../../fit/system/conditions.ts';
import { measureQuickly } from '../../fit/system/measure.ts';
import { evaluate, minimize } from '../../fit/system/minimize.ts';
import { normalEquations } from '../../fit/system/normal-equations.ts';
import { problemsOf, type Problem } from '../../fit/system/problem.ts';
import { projectBack } from '../../fit/system/projection.ts';
import { place, residualsOf } from '../../fit/system/system.ts';
import type { Shape } from '../../geometry/shape.ts';
import { chanceLimit } from '../../math/statistics.ts';
import { FORM_ALLOWANCE } from '../../scan/points/form-error.ts';
import type { Segments } from '../../scan/points/segments.ts';
import type { Judge } from './judge.ts';

const ITERATIONS = 20;
/** A constraint that misses by this share of the worst miss takes part in a conflict. */
const STRAINED_SHARE = 0.05;

/** The constraints to drop, with the evidence. One with none cannot hold along with the others. */
type Blamed = Map<ModelConstraint, Evidence | undefined>;

export interface Refit {
  blamed: Blamed;
  /** The model started from the optimum, if that was reached and nothing is blamed. */
  model?: Model;
}

/** The model with these elements' geometry as start values. */
export function startedFrom(model: Model, segments: Segments, shapes: Map<string, Shape>): Model {
  const started = <Entry extends { id: string }>(entry: Entry): Entry => {
    const shape = shapes.get(entry.id);
    return shape ? { ...entry, ...shape.shifted(segments.origin).geometry() } : entry;
  };
  return {
    ...model,
    symmetries: model.symmetries.map(started),
    primitives: model.primitives.map(started),
    freeforms: model.freeforms?.map(started),
  };
}

/** How far each element's deviations have grown, against what noise and form error explain. */
function strainsOf(judge: Judge, problem: Problem, shapes: Shape[]): Evidence[] {
  const members = new Map(judge.members.map((member) => [member.id, member]));
  const costs = new Map(
    problem.observations.map((each) => [
      each.label,
      measureQuickly(place(each, shapes), each.segment).cost,
    ]),
  );
  return problem.elements.map(({ id }) => {
    let [points, growth, variance, form] = [0, 0, 0, 0];
    for (const { label = -1, segment, precision, cost = 0 } of members.get(id)?.instances ?? []) {
      if (!segment || !precision) continue;
      points += segment.pointCount;
      growth += (costs.get(label) ?? 0) - cost;
      variance = Math.max(variance, precision.scatter ** 2);
      form = Math.max(form, precision.give);
    }
    const allowed = Math.sqrt(
      (2 * chanceLimit(7) * variance) / (points || 1) + 2 * (FORM_ALLOWANCE * form) ** 2,
    );
    return { deviation: Math.sqrt(Math.max(0, growth) / (points || 1)), allowed, unit: 'mm' };
  });
}

/** Fits `part`, which must be one problem. Only constraints that the judge accepted can be blamed. */
export function refit(judge: Judge, segments: Segments, part: Model): Refit {
  const [problem] = problemsOf(segments, part);
  const { elements, requirements, size } = problem;
  const start = anchor(
    problem,
    elements.map(({ shape }) => shape),
  );
  const added = requirements.filter(({ constraint }) => judge.accepted.has(constraint));
  const blamed: Blamed = new Map();
  const outcome = { blamed };
  for (const { constraint, operands } of added) {
    const placed = operands.map((operand) => place(operand, start));
    if (!nearestBranch(constraint, placed, size)) blamed.set(constraint, undefined);
  }
  if (blamed.size > 0) return outcome;

  const system = { ...problem, conditions: conditionsOf(problem, start) };
  const equations = normalEquations(system, start, evaluate(system, start, measureQuickly).grams);
  const projected = projectBack(system, start, equations);
  if (!projected.feasible) {
    const misses = added.map((each) =>
      Math.hypot(
        ...residualsOf(system, system.conditions[requirements.indexOf(each)], projected.shapes),
      ),
    );
    const worst = Math.max(...misses);
    const strained = added.filter((_, at) => !(misses[at] < STRAINED_SHARE * worst));
    for (const { constraint } of strained.slice(Math.floor(0.75 * strained.length)))
      blamed.set(constraint, undefined);
    return outcome;
  }

  const options = { measure: measureQuickly, iterations: ITERATIONS, tolerance: 1e-3 };
  const { shapes, converged } = minimize(system, projected.shapes, options);
  strainsOf(judge, problem, shapes).forEach((strain, element) => {
    if (strain.deviation <= strain.allowed) return;
    const last = added.findLast(({ operands }) =>
      operands.some((operand) => operand.element === element),
    );
    const culprit = last ?? added.at(-1);
    if (culprit) blamed.set(culprit.constraint, strain);
  });
  if (blamed.size > 0 || !converged) return outcome;
  const solved = new Map(elements.map(({ id }, at) => [id, shapes[at]]));
  return { blamed, model: startedFrom(part, segments, solved) };
}
