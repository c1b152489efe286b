/**
 * B-spline bases, for curves and for each direction of a patch. A curve is C(t) = Σ Nᵢ(t) Pᵢ, and the Nᵢ follow
 * from the knots by the recurrence of Cox and de Boor. Beyond the ends of its domain, a basis continues as the
 * polynomials of its outer spans.
 */
import { reversedKnots } from '../../shared/freeform.ts';
import { addScaled, distance, scale, subtract, type Vector } from '../../shared/vector.ts';

export interface Basis {
  degree: number;
  /** Each knot stands as often as it counts. */
  knots: number[];
}

export interface BSplineCurve extends Basis {
  controlPoints: Vector[];
}

/** The number of basis functions, which is that of the control points. */
export function basisSize({ degree, knots }: Basis): number {
  return knots.length - degree - 1;
}

/** The first and last values of the parameter. */
export function domainOf(basis: Basis): [number, number] {
  return [basis.knots[basis.degree], basis.knots[basisSize(basis)]];
}

/** The basis with these rising breakpoints, whose curves start and end at a control point. */
export function clampedBasis(degree: number, breaks: number[]): Basis {
  const repeated = (knot: number): number[] => Array<number>(degree).fill(knot);
  return { degree, knots: [...repeated(breaks[0]), ...breaks, ...repeated(breaks.at(-1) ?? 0)] };
}

/** Each knot once, with how often it counts, as STEP lists them. */
export function distinctKnots(knots: number[]): { values: number[]; multiplicities: number[] } {
  const values = [...new Set(knots)];
  const multiplicities = values.map((knot) => knots.lastIndexOf(knot) - knots.indexOf(knot) + 1);
  return { values, multiplicities };
}

/** The index of the knot at which the span of `t` starts. That span is never empty. */
function spanOf(basis: Basis, t: number): number {
  const { degree, knots } = basis;
  let low = degree;
  let high = basisSize(basis);
  const end = knots[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= Math.max(t, knots[degree]) && knots[middle] < end) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * Evaluates the `degree` + 1 basis functions that are not zero at `t`, and returns the index of the first.
 * The kth derivative of the jth of them goes to `values[k * (degree + 1) + j]`, for k up to `order`.
 */
export function basisAt(basis: Basis, t: number, order: number, values: Float64Array): number {
  const { degree, knots } = basis;
  const span = spanOf(basis, t);
  for (let k = 0; k <= order; k++) {
    const row = k * (degree + 1);
    values[row] = k > degree ? 0 : 1;
    // Each round raises the degree by one. The last k rounds differentiate as well.
    for (let round = 1; round <= degree; round++) {
      const differentiates = round > degree - k;
      let carried = 0;
      for (let j = 0; j < round; j++) {
        const from = knots[span + j + 1 - round];
        const to = knots[span + j + 1];
        const share = values[row + j] / (to - from);
        values[row + j] = carried + share * (differentiates ? -round : to - t);
        carried = share * (differentiates ? round : t - from);
      }
      values[row + round] = carried;
    }
  }
  return span - degree;
}

/** The curve's point at `t`, followed by its derivatives up to `order`. */
export function curveAt(curve: BSplineCurve, t: number, order = 0): Vector[] {
  const width = curve.degree + 1;
  const values = new Float64Array((order + 1) * width);
  const first = basisAt(curve, t, order, values);
  return Array.from({ length: order + 1 }, (_, k) => {
    let sum = scale(curve.controlPoints[first], values[k * width]);
    for (let j = 1; j < width; j++)
      sum = addScaled(sum, curve.controlPoints[first + j], values[k * width + j]);
    return sum;
  });
}

/** Greville's abscissae: the parameter at which each control point acts. */
export function grevilleOf(basis: Basis): number[] {
  const { degree, knots } = basis;
  return Array.from(
    { length: basisSize(basis) },
    (_, index) => knots.slice(index + 1, index + 1 + degree).reduce((a, b) => a + b) / degree,
  );
}

/** The same curve with one more knot, by Boehm's rule. A patch takes it row by row. */
export function withKnot<Curve extends BSplineCurve>(curve: Curve, t: number): Curve {
  const { degree, knots, controlPoints } = curve;
  const span = spanOf(curve, t);
  const blended = Array.from({ length: degree }, (_, j) => {
    const index = span - degree + 1 + j;
    const share = (t - knots[index]) / (knots[index + degree] - knots[index]);
    const before = controlPoints[index - 1];
    return addScaled(before, subtract(controlPoints[index], before), share);
  });
  return {
    ...curve,
    knots: knots.toSpliced(span + 1, 0, t),
    controlPoints: controlPoints.toSpliced(span - degree + 1, degree - 1, ...blended),
  };
}

/** The value at these `degree` parameters of the blossom of the polynomial in one span. */
function blossomOf(
  { degree, knots, controlPoints }: BSplineCurve,
  span: number,
  at: number[],
): Vector {
  let points = controlPoints.slice(span - degree, span + 1);
  at.forEach((t, round) => {
    points = points.slice(1).map((point, j) => {
      const [from, to] = [knots[span - degree + round + 1 + j], knots[span + 1 + j]];
      return addScaled(points[j], subtract(point, points[j]), (t - from) / (to - from));
    });
  });
  return points[0];
}

/** The same curve between two parameters, which may lie beyond its ends. It starts and ends at a control point. */
export function curveBetween(curve: BSplineCurve, from: number, to: number): BSplineCurve {
  const { degree } = curve;
  const [first, last] = domainOf(curve);
  const margin = 1e-9 * (to - from);
  const inner = curve.knots.filter(
    (knot) => knot > Math.max(from, first) + margin && knot < Math.min(to, last) - margin,
  );
  const { knots } = clampedBasis(degree, [from, ...inner, to]);
  const controlPoints = Array.from({ length: inner.length + degree + 1 }, (_, index) => {
    // A control point is the blossom, at its own knots, of any span on which it acts.
    const start = knots[Math.max(index, degree)];
    const end = knots.find((knot) => knot > start) ?? to;
    return blossomOf(
      curve,
      spanOf(curve, (start + end) / 2),
      knots.slice(index + 1, index + 1 + degree),
    );
  });
  return { degree, knots, controlPoints };
}

/** The ends of a curve's spans, rising. */
export function breaksOf(basis: Basis): number[] {
  return [...new Set(basis.knots.slice(basis.degree, basisSize(basis) + 1))];
}

/** Parameters from the start to the end, which divide each span into so many equal steps. */
export function stepsAlong(basis: Basis, perSpan: number): number[] {
  return breaksOf(basis).flatMap((to, index, breaks) => {
    if (index === 0) return [to];
    const step = (to - breaks[index - 1]) / perSpan;
    return Array.from({ length: perSpan }, (_, at) => to - (perSpan - 1 - at) * step);
  });
}

export function reversedCurve({ degree, knots, controlPoints }: BSplineCurve): BSplineCurve {
  return { degree, knots: reversedKnots(knots), controlPoints: controlPoints.toReversed() };
}

/**
 * One curve of two with the same degree, the second of which starts where the first ends and in its direction.
 * The second's parameter is scaled so that their derivatives agree, and the point that they share is left out.
 */
export function joinedCurves(first: BSplineCurve, second: BSplineCurve): BSplineCurve {
  const { degree } = first;
  const [[, end], [start]] = [first, second].map(domainOf);
  const [before, joint] = first.controlPoints.slice(-2);
  const speeds = [
    distance(before, joint) / (end - first.knots[basisSize(first) - 1]),
    distance(joint, second.controlPoints[1]) / (second.knots[degree + 1] - start),
  ];
  const later = second.knots
    .slice(degree + 1)
    .map((knot) => end + ((knot - start) * speeds[1]) / speeds[0]);
  return {
    degree,
    knots: [...first.knots.slice(0, -2), ...later],
    controlPoints: [...first.controlPoints.slice(0, -1), ...second.controlPoints.slice(1)],
  };
}
