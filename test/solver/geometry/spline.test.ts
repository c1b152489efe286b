import { expect, test } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { addScaled, distance, pack } from '../../../shared/vector.ts';
import {
  clampedBasis,
  curveAt,
  grevilleOf,
  stepsAlong,
} from '../../../solver/geometry/b-spline.ts';
import { Spline } from '../../../solver/geometry/curves/spline.ts';
import { expectJacobian } from '../../support/gradient-check.ts';

/** A wavy spline that winds most of the way round, and points near it. */
function sample(seed) {
  const random = seededRandom(seed);
  const basis = clampedBasis(3, [0, 0.8, 2, 2.6, 3.9, 5, 6]);
  const controlPoints = grevilleOf(basis).map((angle) =>
    [Math.cos(angle), Math.sin(angle)].map((part) => 10 * part + random.between(-0.5, 0.5)),
  );
  const curve = { ...basis, controlPoints };
  const points = Array.from({ length: 30 }, () =>
    addScaled(
      curveAt(curve, random.between(0.1, 5.9))[0],
      [random.gaussian(), random.gaussian()],
      0.2,
    ),
  );
  return { curve, points };
}

test.each([1, 2, 3])(
  'its distance is that of its nearest point, positive to the left (%i)',
  (seed) => {
    const { curve, points } = sample(seed);
    const spline = new Spline(curve);
    const dense = stepsAlong(curve, 2000).map((t) => curveAt(curve, t)[0]);
    for (const point of points) {
      const nearest = Math.min(...dense.map((each) => distance(each, point)));
      expect(Math.abs(spline.distance(point[0], point[1]))).toBeCloseTo(nearest, 2);
      expect(Math.abs(spline.distance(point[0], point[1]))).toBeLessThanOrEqual(nearest);
    }
    expect(spline.distance(0, 8)).toBeGreaterThan(0);
  },
);

test('the derivatives of the squared distances are right, for a base and for a copy', () => {
  const { curve, points } = sample(4);
  for (const spline of [Spline.of(curve), new Spline(curve)]) {
    const lastRow = spline.gramOf(pack(points)).slice(-spline.freedom - 1, -1);
    expectJacobian(
      (step) => [spline.plus(step).gramOf(pack(points)).at(-1) / 2],
      Array.from(lastRow, (slope) => [slope]),
    );
  }
});
