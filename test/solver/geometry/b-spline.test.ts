import { expect, test } from 'vitest';
import { moveFreeform } from '../../../shared/freeform.ts';
import { movePoint, reflectionIn } from '../../../shared/isometry.ts';
import { distance, scale, subtract } from '../../../shared/vector.ts';
import {
  basisAt,
  basisSize,
  clampedBasis,
  curveAt,
  curveBetween,
  distinctKnots,
  domainOf,
  grevilleOf,
  joinedCurves,
  withKnot,
  type BSplineCurve,
} from '../../../solver/geometry/b-spline.ts';

const breaks = [0, 0.7, 1.1, 2.5, 4];
const samples = [0, 0.3, 0.9, 1.7, 3.2, 4];

function wave(degree: number): BSplineCurve {
  const basis = clampedBasis(degree, breaks);
  return { ...basis, controlPoints: grevilleOf(basis).map((x) => [x, Math.sin(3 * x)]) };
}

test('one span has the polynomials of Bernstein', () => {
  const values = new Float64Array(4);
  expect(basisAt(clampedBasis(3, [0, 1]), 0.25, 0, values)).toBe(0);
  expect([...values]).toEqual([27 / 64, 27 / 64, 9 / 64, 1 / 64]);
});

test.each([1, 2, 3, 5])('degree %i reproduces a line, and has the right derivatives', (degree) => {
  const curve = wave(degree);
  expect([basisSize(curve), ...domainOf(curve)]).toEqual([4 + degree, 0, 4]);
  expect(distinctKnots(curve.knots).multiplicities).toEqual([degree + 1, 1, 1, 1, degree + 1]);
  for (const t of samples) {
    const exact = curveAt(curve, t, 3);
    expect(exact[0][0]).toBeCloseTo(t, 12);
    const [before, after] = [-1e-5, 1e-5].map((step) => curveAt(curve, t + step, 2));
    after.forEach((each, k) =>
      expect(distance(scale(subtract(each, before[k]), 5e4), exact[k + 1])).toBeLessThan(1e-5),
    );
  }
});

test.each([1, 2, 3, 5])('a new knot leaves a curve of degree %i as it is', (degree) => {
  const curve = wave(degree);
  const finer = withKnot(withKnot(curve, 0.2), 3);
  expect(finer.controlPoints).toHaveLength(basisSize(finer));
  for (const t of samples)
    expect(distance(curveAt(finer, t)[0], curveAt(curve, t)[0])).toBeLessThan(1e-12);
});

test.each([2, 3, 5])('a curve of degree %i is cut, lengthened and joined exactly', (degree) => {
  const curve = wave(degree);
  const whole = joinedCurves(curveBetween(curve, -0.2, 1.5), curveBetween(curve, 1.5, 3.6));
  expect(whole.controlPoints).toHaveLength(basisSize(whole));
  for (const t of [-0.2, ...samples.slice(0, -1), 3.6])
    expect(distance(curveAt(whole, t)[0], curveAt(curve, t)[0])).toBeLessThan(1e-11);
});

test('a reflected spline runs backwards', () => {
  const mirror = reflectionIn([1, 2], [0.6, 0.8]);
  const image = moveFreeform(mirror, { type: 'spline', ...wave(3) });
  for (const t of samples) {
    const expected = movePoint(mirror, curveAt(wave(3), t)[0]);
    expect(distance(curveAt(image, 4 - t)[0], expected)).toBeLessThan(1e-12);
  }
});
