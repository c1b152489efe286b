/** Chooses among descriptions of one and the same fit, so that the numbers reported are natural. */
import { invert, moveDirection, movePoint } from '../../shared/isometry.ts';
import { add, addScaled, canonicalSense, dot, subtract, type Vector } from '../../shared/vector.ts';
import type { Shape } from '../geometry/shape.ts';
import { accumulate } from '../math/cholesky.ts';
import { leastSquares } from '../math/least-squares.ts';
import { measureQuickly } from './system/measure.ts';
import { evaluate, type Solution } from './system/minimize.ts';
import { normalEquations } from './system/normal-equations.ts';
import type { Problem } from './system/problem.ts';
import { projectBack } from './system/projection.ts';
import { advanceAll, motionOfCopy, offsetsOf, type System } from './system/system.ts';

interface Folded {
  middle: Vector;
  outward: Vector;
  points: number;
}

/** Each element's data: a primitive's points carried back to its base copy, or those under a symmetry. */
function foldData({ observations }: Problem, shapes: Shape[]): Folded[] {
  const folded = shapes.map((): Folded => ({ middle: [0, 0, 0], outward: [0, 0, 0], points: 0 }));
  for (const observation of observations) {
    const { centroid, pointCount, outward } = observation.segment;
    const back = invert(motionOfCopy(observation, shapes));
    for (const element of [observation.element, ...observation.under]) {
      const data = folded[element];
      const point = element === observation.element ? movePoint(back, centroid) : centroid;
      data.points += pointCount;
      data.middle = addScaled(
        data.middle,
        addScaled(point, data.middle, -1),
        pointCount / data.points,
      );
      if (outward) data.outward = add(data.outward, moveDirection(back, outward));
    }
  }
  return folded;
}

/**
 * Directions take the sense that the model states. Otherwise a plane faces as its points' normals
 * do, or away from the middle of the scan, and a rotation's axis makes its angle positive.
 */
export function orient(problem: Problem, shapes: Shape[]): Shape[] {
  const folded = foldData(problem, shapes);
  return shapes.map((shape, element) => {
    const { type, direction } = shape;
    if (type === 'cone') return shape.canonical();
    if (!shape.isFlat && !shape.hasAxis) return shape;
    const bounding = shape.isFlat && type !== 'mirror';
    const { middle, outward } = folded[element];
    const offCentre = Math.abs(dot(middle, direction)) > 1e-3 * problem.size;
    const preferences = [
      dot(direction, problem.elements[element].stated.direction ?? [0, 0, 0]),
      type === 'rotation' ? shape.angle : 0,
      bounding ? dot(direction, outward) : 0,
      bounding && offCentre ? dot(direction, middle) : 0,
      dot(direction, canonicalSense(direction)),
    ];
    return (preferences.find(Boolean) ?? 0) < 0 ? shape.reversed() : shape;
  });
}

/** Each plane and axis is described by its point nearest to its data, or by its fixed point. */
export function anchor(problem: Problem, shapes: Shape[]): Shape[] {
  const targets = foldData(problem, shapes).map(({ middle, points }) =>
    points > 0 ? middle : undefined,
  );
  for (const { constraint, operands } of problem.requirements) {
    const { element } = operands[0];
    const { stated, shape } = problem.elements[element];
    if (constraint.type === 'fixed' && shape.type !== 'cone')
      targets[element] = stated.point ?? targets[element];
  }
  return shapes.map((shape, element) => shape.anchoredAt(targets[element] ?? shape.point));
}

/** This ridge term keeps a free step that barely moves a translation from being taken a long way. */
const STEP_RIDGE = 1e-3;

/**
 * Takes out of each translation what the data leave free, such as a row of cylinders' step along
 * their axis. Where the model states a step, that part keeps the stated value instead.
 */
export function shortenSteps(problem: Problem, system: System, solution: Solution): Shape[] {
  const { shapes } = solution;
  const { freeSteps, unknowns } = solution.reduced;
  const offsets = offsetsOf(shapes);
  const components = shapes.flatMap(({ type, point }, element) => {
    if (type !== 'translation') return [];
    const excess = subtract(point, problem.elements[element].stated.point ?? [0, 0, 0]);
    return excess
      .slice(0, problem.dimension)
      .map((value, axis) => ({ at: offsets[element] + axis, value }));
  });
  if (freeSteps.length === 0 || components.length === 0) return shapes;
  const rows = [
    ...components.map(({ at }) => freeSteps.map((free) => free[at])),
    ...freeSteps.map((one) => freeSteps.map((other) => (one === other ? STEP_RIDGE : 0))),
  ];
  const change = new Float64Array(unknowns);
  // The second round removes what the ridge held back.
  for (let round = 0; round < 2; round++) {
    const left = components.map(({ at, value }) => -value - change[at]);
    const amounts = leastSquares(rows, [...left, ...freeSteps.map(() => 0)]);
    freeSteps.forEach((free, index) => accumulate(change, free, amounts[index]));
  }
  const before = evaluate(system, shapes, measureQuickly);
  const equations = normalEquations(system, shapes, before.grams);
  const moved = projectBack(system, advanceAll(system, shapes, change), equations);
  const growth = evaluate(system, moved.shapes, measureQuickly).cost - before.cost;
  return moved.feasible && Math.abs(growth) <= 1e-7 * before.cost + before.rounding
    ? moved.shapes
    : shapes;
}
