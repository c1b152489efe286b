/** Fills a model in with the answers. */
import { InputError } from '../../shared/errors.ts';
import { splinesOf, type Model, type ModelPrimitive } from '../../shared/model.ts';
import type {
  Certainty,
  FitResult,
  FittedConstraint,
  FittedCopy,
  FittedFreeform,
  FittedFreeformCopy,
  FittedPrimitive,
  FittedSymmetry,
  Timings,
} from '../../shared/result.ts';
import { DEGREE } from '../../shared/vector.ts';
import type { Shape } from '../geometry/shape.ts';
import { weightedMedian } from '../math/statistics.ts';
import { patchErrorOf } from '../scan/points/form-error.ts';
import { fewPointsOf, type Segment, type Segments } from '../scan/points/segments.ts';
import { boundsOf } from './bounds.ts';
import { certaintiesOf } from './certainty.ts';
import { statesGeometry } from './constraints/fixed.ts';
import { shortenSteps } from './gauge.ts';
import type { Solved } from './solve.ts';
import { tooFewPoints } from './system/check-model.ts';
import { pointCountOf } from './system/minimize.ts';
import { nameOf, type Problem } from './system/problem.ts';
import { place, type Observed } from './system/system.ts';

export interface Outcome {
  problem: Problem;
  solved: Solved;
}

interface Deviations {
  squares: number;
  absolute: number;
  low: number;
  high: number;
}

function deviationsOf(surface: Observed, segment: Segment, sampled: boolean): Deviations {
  const positions = sampled ? fewPointsOf(segment) : segment.stored;
  const [x, y, z] = sampled ? [0, 0, 0] : segment.origin;
  let squares = 0;
  let absolute = 0;
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < positions.length; at += 3) {
    const deviation = surface.distance(
      positions[at] - x,
      positions[at + 1] - y,
      positions[at + 2] - z,
    );
    squares += deviation * deviation;
    absolute += Math.abs(deviation);
    if (deviation < low) low = deviation;
    if (deviation > high) high = deviation;
  }
  const weight = segment.stored.length / positions.length;
  return { squares: squares * weight, absolute: absolute * weight, low, high };
}

function constraintsOf(
  { problem, solved }: Outcome,
  shapes: Shape[],
): [number, FittedConstraint][] {
  const conflicting = new Set(solved.conflicts.flat());
  const redundant = new Set(
    solved.system.conditions.filter((_, at) => solved.reduced.redundant[at]),
  );
  return problem.requirements.map(({ constraint, index }, at) => {
    const condition = solved.conditions[at];
    const { lengths, angles } = condition.residual(
      condition.operands.map((each) => place(each, shapes)),
    );
    const error = Math.max(Math.hypot(...lengths), Math.hypot(...angles) / DEGREE);
    const state = conflicting.has(condition)
      ? 'conflict'
      : redundant.has(condition)
        ? 'redundant'
        : 'held';
    return [index, { ...constraint, error, state }];
  });
}

function conflictsOf({ problem, solved }: Outcome): number[][] {
  return solved.conflicts.map((set) =>
    set.map((each) => problem.requirements[solved.conditions.indexOf(each)].index),
  );
}

function warningsOf({ problem, solved }: Outcome): string[] {
  const { requirements, elements } = problem;
  const conflicts = solved.conflicts.map((set) => {
    const names = set.map((each) => nameOf(requirements[solved.conditions.indexOf(each)]));
    return names.length === 1
      ? `This cannot hold, and was left out of the fit: ${names[0]}.`
      : `These cannot hold together: ${names.join('; ')}. The last was left out of the fit.`;
  });
  const unstated = requirements
    .filter(({ constraint }) => constraint.type === 'fixed')
    .map(({ operands }) => operands[0].element)
    .filter((element) => !statesGeometry(solved.shapes[element], elements[element].stated))
    .map(
      (element) =>
        `"${elements[element].id}" is fixed but has no start values, so it keeps those found from the scan.`,
    );
  const warnings = [...solved.warnings, ...conflicts, ...unstated];
  const subject = `"${elements[elements.length - 1].id}"`;
  if (!solved.converged) {
    warnings.push(
      `The fit of ${subject} and what is tied to it did not converge. Check its type and labels, or give start values.`,
    );
  }
  const points = pointCountOf(problem);
  if (points > 0 && points <= solved.reduced.factor.rank) {
    warnings.push(`${subject} has no more points than unknowns, so its uncertainty is not known.`);
  }
  return warnings;
}

/** Each observation's form error. A small face shows little of it, so none has less than the scan's usual one. */
function formErrorsOf({ origin, form }: Segments, outcomes: Outcome[]): number[][] {
  const shown = outcomes.map(({ solved: { system, shapes } }) =>
    system.observations.map((observation) => ({
      points: observation.segment.pointCount,
      error: patchErrorOf(observation.segment, place(observation, shapes).shifted(origin)),
    })),
  );
  const usual =
    form ??
    weightedMedian(
      shown.flat(),
      ({ error }) => error,
      ({ points }) => points,
    );
  return shown.map((each) => each.map(({ error }) => Math.max(error, usual)));
}

function checkedCertainties({ problem, solved }: Outcome, forms: number[]): Certainty[] {
  const certainties = certaintiesOf(solved.system, solved, forms);
  for (const element of solved.unknownOrders)
    certainties[element].undetermined.push('order', 'angle');
  const points = new Map<number, number>();
  for (const { element, segment } of problem.observations) {
    points.set(element, (points.get(element) ?? 0) + segment.pointCount);
  }
  for (const [element, count] of points) {
    const {
      id,
      shape: { type, freedom: needed },
    } = problem.elements[element];
    if (count < needed && certainties[element].undetermined.length > 0) {
      throw new InputError(tooFewPoints(id, type, count, needed));
    }
  }
  return certainties;
}

/** The result of a 3D model that has no primitive, to which patches can be added. */
export function emptyResult(): FitResult {
  return {
    ...{ format: 'nfold-result', version: 1, status: 'converged', dimension: 3 },
    ...{ points: 0, rms: 0, mean: 0, max: 0, constraintError: 0, warnings: [] },
    timings: { read: 0, moments: 0, start: 0, solve: 0, polish: 0, total: 0 },
    ...{ symmetries: [], primitives: [], constraints: [] },
  };
}

/** Makes the result. With `sampled`, deviations are estimated from a few points of each segment. */
export function report(
  model: Model,
  frame: Segments,
  outcomes: Outcome[],
  { timings, sampled }: { timings: Timings; sampled: boolean },
): FitResult {
  const fitted = new Map<string, ReturnType<Shape['geometry']> & Partial<Certainty>>();
  const copies = new Map<number, FittedCopy | FittedFreeformCopy>();
  const constraints: FittedConstraint[] = [];
  const total = { points: 0, squares: 0, absolute: 0, max: 0 };
  const forms = formErrorsOf(frame, outcomes);
  for (const [at, outcome] of outcomes.entries()) {
    const { problem, solved } = outcome;
    const shapes = shortenSteps(problem, solved.system, solved);
    checkedCertainties(outcome, forms[at]).forEach((certainty, element) =>
      fitted.set(problem.elements[element].id, {
        ...shapes[element].shifted(frame.origin).geometry(),
        ...(shapes[element].type !== 'spline' && certainty),
      }),
    );
    for (const observation of problem.observations) {
      const { label, copy, segment } = observation;
      const shape = place(observation, shapes);
      const { squares, absolute, low, high } = deviationsOf(shape, segment, sampled);
      const points = segment.pointCount;
      const geometry = shape.shifted(frame.origin).geometry();
      copies.set(label, {
        label,
        copy,
        ...geometry,
        points,
        rms: Math.sqrt(squares / points),
        form: high - low,
        bounds: boundsOf(shape, segment),
      });
      total.points += points;
      total.squares += squares;
      total.absolute += absolute;
      total.max = Math.max(total.max, high, -low);
    }
    for (const [index, constraint] of constraintsOf(outcome, shapes))
      constraints[index] = constraint;
  }
  const filledIn = ({ id, under, copies: named }: Omit<ModelPrimitive, 'type'>): object => ({
    id,
    ...fitted.get(id),
    under,
    copies: named.map(({ label }) => copies.get(label)),
  });
  const conflict = outcomes.some(({ solved }) => solved.conflicts.length > 0);
  const converged =
    outcomes.every(({ solved }) => solved.converged) && Number.isFinite(total.squares);
  return {
    format: 'nfold-result',
    version: 1,
    status: conflict ? 'conflict' : converged ? 'converged' : 'notConverged',
    dimension: frame.dimension,
    points: total.points,
    rms: Math.sqrt(total.squares / total.points),
    mean: total.absolute / total.points,
    max: total.max,
    constraintError: constraints.reduce((largest, { error }) => Math.max(largest, error), 0),
    warnings: outcomes.flatMap(warningsOf),
    timings,
    symmetries: model.symmetries.map(({ id }) => ({ id, ...fitted.get(id) }) as FittedSymmetry),
    primitives: model.primitives.map(filledIn) as FittedPrimitive[],
    freeforms: splinesOf(model).map(filledIn) as FittedFreeform[],
    constraints,
    ...(conflict && { conflicts: outcomes.flatMap(conflictsOf) }),
  };
}
