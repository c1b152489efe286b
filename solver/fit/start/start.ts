/** Start values: the model's own where they fit the scan, otherwise found from it. */
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { compose, invert, movePositions, translationBy } from '../../../shared/isometry.ts';
import { scale, UP } from '../../../shared/vector.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import type { Shape } from '../../geometry/shape.ts';
import { circle } from '../../geometry/surfaces/circle.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { cholesky, forwardSolve, innerProduct } from '../../math/cholesky.ts';
import { thinned } from '../../math/sampling.ts';
import { mostBy } from '../../math/statistics.ts';
import type { Segment } from '../../scan/points/segments.ts';
import type { Element } from '../system/element.ts';
import { measureQuickly } from '../system/measure.ts';
import { minimize } from '../system/minimize.ts';
import type { Problem } from '../system/problem.ts';
import { motionOfCopy, place, type Observation } from '../system/system.ts';
import { baseOf, fitLargest } from './base.ts';
import { familiesOf } from './families.ts';
import { splineThrough } from './spline.ts';
import { findSymmetry } from './symmetry.ts';

/** Stated geometry within this share of a segment's spread from its points needs no search. */
const NEAR = 0.1;
/** Stated geometry may also miss by this many times the variance of a copy that is fitted alone. */
const NOISE_MARGIN = 4;
/** A spline cannot slide along its points, so it must be nearer than a primitive. */
const NEAR_SPLINE = 0.05;
/** Noise never explains a miss of more than this share of a segment's spread. */
const FAR_SPLINE = 0.4;
/** A spline is found from about this many points of its copies. */
const SPLINE_POINTS = 20_000;

const isSymmetry = ({ shape }: Element): boolean => shape instanceof Symmetry;

/** A spline has no centre or direction, so the circle nearest to each copy stands in for it in the searches. */
const withStandIns = (problem: Problem): Problem => ({
  ...problem,
  elements: problem.elements.map((element) =>
    element.shape instanceof Spline ? { ...element, shape: circle.read({}) } : element,
  ),
});

/** A stated order decides the size of the angle. */
function withWholeAngle(shape: Shape): Shape {
  return shape instanceof Symmetry && shape.order > 0 ? shape.withOrder(shape.order) : shape;
}

/** The mean squared distance of a segment's points that one Gauss–Newton step of a spline would leave. */
function varianceLeft(spline: Spline, segment: Segment): number {
  const { sums, cost } = measureQuickly(spline, segment);
  const size = spline.freedom;
  const matrix = sums.filter((_, at) => at % (size + 1) < size).subarray(0, size * size);
  const gained = forwardSolve(cholesky(matrix, size, 0, 1e-9), sums.subarray(size * (size + 1)));
  return (cost - innerProduct(gained, gained)) / Math.max(1, segment.pointCount - size);
}

/** Whether most of the copies lie near their points. One outlying copy does not undo the rest. */
function liesNear(copies: Observation[], shapes: Shape[]): boolean {
  const { type } = place(copies[0], shapes);
  const near = type === 'spline' ? NEAR_SPLINE : NEAR;
  const variances = copies.map((copy) => {
    const shape = place(copy, shapes).anchoredAt(copy.segment.centroid);
    return measureQuickly(shape, copy.segment).cost / copy.segment.pointCount;
  });
  const mostly = (noise: number): boolean =>
    copies.filter(({ segment }, at) => variances[at] <= (near * segment.spread) ** 2 + noise)
      .length >=
    0.75 * copies.length;
  if (mostly(0)) return true;
  // On a short, noisy segment the noise alone is more than that.
  if (type === 'spline') {
    // On a rough scan, what a step of the fit would leave is the noise.
    const copy = mostBy(copies, ({ segment }) => segment.pointCount);
    const left = varianceLeft(Spline.of((place(copy, shapes) as Spline).curve), copy.segment);
    return mostly(Math.min(NOISE_MARGIN * left, (FAR_SPLINE * copy.segment.spread) ** 2));
  }
  const lone = fitLargest(type, copies);
  return (
    !!lone && mostly((NOISE_MARGIN * lone.variance * lone.copy.segment.pointCount) / lone.spare)
  );
}

/** A start value for a symmetry that no two copies show. Constraints may still place it. */
function placeholder(problem: Problem, element: number): Shape {
  const { shape, stated } = problem.elements[element];
  const point =
    shape.type === 'translation' ? [0.6 * problem.size, 0.8 * problem.size, 0] : [0, 0, 0];
  const direction = shape.type === 'mirror' ? [0.6, 0.8, 0] : UP;
  const angle = shape.type === 'rotation' ? Math.PI : 0;
  return withWholeAngle(shape.with({ point, direction, angle, ...stated }));
}

/** Finds the outer symmetries first: undoing them brings together the copies that show the inner ones. */
function findSymmetries(problem: Problem, shapes: Shape[], stated: Shape[]): void {
  const waiting = (): number[] =>
    problem.elements.flatMap((each, element) =>
      isSymmetry(each) && !shapes[element] ? [element] : [],
    );
  const isInner = (symmetry: number): boolean =>
    problem.observations.some(
      ({ under }) =>
        under.includes(symmetry) &&
        under.slice(under.indexOf(symmetry) + 1).some((outer) => !shapes[outer]),
    );
  for (let left = waiting(); left.length > 0; left = waiting()) {
    const order = [...left.filter((each) => !isInner(each)), ...left.filter(isInner)];
    const symmetry = order.find((each) => familiesOf(problem, each, shapes).length > 0);
    if (symmetry === undefined) {
      shapes[order[0]] = placeholder(problem, order[0]);
      continue;
    }
    const families = familiesOf(problem, symmetry, shapes);
    const found = findSymmetry(
      { problem, symmetry, families, shapes },
      stated[symmetry] as Symmetry,
    );
    for (const [element, shape] of found) shapes[element] = shape;
  }
}

/** The points of a spline's copies, carried back to the base. */
function foldedPoints(copies: Observation[], shapes: Shape[]): Float64Array {
  const share = Math.ceil(SPLINE_POINTS / copies.length);
  const parts = copies.map((copy) => {
    const { stored, origin } = copy.segment;
    const back = compose(translationBy(scale(origin, -1)), invert(motionOfCopy(copy, shapes)));
    return [...movePositions(back, thinned(stored, share))];
  });
  return Float64Array.from(parts.flat());
}

export function findStart(problem: Problem): Shape[] {
  const { elements } = problem;
  const stated: Shape[] = [];
  const copies = elements.map((): Observation[] => []);
  for (const observation of problem.observations) copies[observation.element].push(observation);
  elements.forEach(({ shape, complete }, element) => {
    if (complete) stated[element] = withWholeAngle(shape);
  });

  const shapes: Shape[] = [];
  copies.forEach((own, element) => {
    if (!stated[element] || isSymmetry(elements[element])) return;
    const under = own[0]?.under ?? [];
    if (under.some((symmetry) => !stated[symmetry]) || !liesNear(own, stated)) return;
    shapes[element] = stated[element];
    under.forEach((symmetry, level) => {
      if (own.some(({ copy }) => copy[level] !== 0)) shapes[symmetry] = stated[symmetry];
    });
  });
  findSymmetries(withStandIns(problem), shapes, stated);

  const found: number[] = [];
  const splineOf = (element: number, placed: Shape[]): Spline =>
    splineThrough(
      elements[element].id,
      foldedPoints(copies[element], placed),
      problem.requirements.some(({ operands }) =>
        operands.some((each) => each.element === element),
      ),
    ).facingAwayFrom([0, 0]);
  elements.forEach(({ shape }, element) => {
    if (shapes[element]) return;
    const own = copies[element];
    shapes[element] = stated[element];
    const points = own.reduce((sum, { segment }) => sum + segment.pointCount, 0);
    // A handful of points cannot overrule what the model states.
    if (stated[element] && (points < 8 || liesNear(own, shapes))) return;
    if (shape instanceof Spline && own.length > 1) found.push(element);
    shapes[element] =
      shape instanceof Spline
        ? splineOf(element, shapes)
        : baseOf(shape.type as PrimitiveType, own, shapes, true);
  });
  if (found.length === 0) return shapes;
  // Rough symmetries blur the folded points, which then seem to need fewer knots than they do.
  const options = { measure: measureQuickly, iterations: 30, tolerance: 1e-2 };
  const sharp = minimize({ ...problem, conditions: [] }, shapes, options).shapes;
  return sharp.map((shape, element) =>
    found.includes(element) ? splineOf(element, sharp) : shape,
  );
}
