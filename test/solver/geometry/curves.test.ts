import { describe, expect, it } from 'vitest';
import { typesOf } from '../../../shared/geometry.ts';
import { compose, movePoint, reflectionIn } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { addScaled, basisAcross, distance, to3D } from '../../../shared/vector.ts';
import {
  across,
  along,
  arcGeometry,
  arcOf,
  footOf,
  moveArc,
  pointAt,
} from '../../../solver/geometry/curves/arc.ts';
import {
  arcCurve,
  lineCurve,
  passesNear,
  pointAlong,
  polylineCurve,
  polylineOf,
  simpleCurveThrough,
} from '../../../solver/geometry/curves/space-curve.ts';
import { distanceTo } from '../../../solver/geometry/surface.ts';
import { surfaceOf } from '../../../solver/geometry/surfaces/index.ts';
import { randomDirection, randomPose } from '../../support/pose.ts';
import { pointsNear, randomGeometry } from '../../support/random-surface.ts';

const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);

describe.each(typesOf(2))('the arc of a %s', (type) => {
  const cases = SEEDS.map((seed) => {
    const random = seededRandom(seed);
    const geometry = randomGeometry(type, random);
    const surface = surfaceOf(geometry);
    return { random, surface, arc: arcOf(geometry), point: pointsNear(surface, random, 1, 1)[0] };
  });

  it('measures and projects as the primitive does', () => {
    for (const { surface, arc, point } of cases) {
      const height = distanceTo(surface, point);
      expect(Math.abs(across(arc, ...point))).toBeCloseTo(Math.abs(height), 9);
      const { x, y } = footOf(arc, ...point);
      expect(distance([x, y], surface.project(point).point)).toBeCloseTo(0, 9);
      expect(distanceTo(surfaceOf(arcGeometry(arc)), point)).toBeCloseTo(height, 9);
    }
  });

  it('gives back the length to each of its points', () => {
    for (const { random, arc } of cases) {
      const length = random.between(-10, 10);
      expect(along(arc, ...pointAt(arc, length))).toBeCloseTo(length, 9);
    }
  });

  it('keeps its distances under an isometry', () => {
    for (const { random, arc, point } of cases) {
      const pose = randomPose(random, 2);
      for (const isometry of [
        pose,
        compose(pose, reflectionIn(point, randomDirection(random, 2))),
      ]) {
        const after = across(moveArc(isometry, arc), ...movePoint(isometry, point));
        expect(Math.abs(after)).toBeCloseTo(Math.abs(across(arc, ...point)), 9);
      }
    }
  });
});

describe.each([
  [
    'line',
    (random) => lineCurve(to3D([1, 2]), addScaled([1, 2, 0], randomDirection(random), 9), 0),
  ],
  [
    'circle',
    (random) => {
      const [center, direction, radius] = [
        [3, 4, 5],
        randomDirection(random),
        random.between(2, 9),
      ];
      const start = addScaled(center, basisAcross(direction)[0], radius);
      return arcCurve({ center, direction, radius, sweep: random.between(0.5, 6) }, start, 0);
    },
  ],
])('a %s in space', (kind, make) => {
  it('is recognised from its points in any pose, with its length and centroid', () => {
    for (const random of SEEDS.map((seed) => seededRandom(seed))) {
      const [curve, pose] = [make(random), randomPose(random, 3)];
      const points = Array.from({ length: 31 }, (_, at) =>
        pointAlong(curve, (at * curve.length) / 30),
      );
      expect(points.every((point) => passesNear(curve, point, 1e-9))).toBe(true);
      const found = simpleCurveThrough(
        points.map((point) => movePoint(pose, point)),
        1e-8,
        0,
      );
      expect(found).toMatchObject({ curve: kind, length: expect.closeTo(curve.length, 7) });
      expect(distance(found.centroid, movePoint(pose, curve.centroid))).toBeCloseTo(0, 7);

      const polyline = polylineCurve(polylineOf(curve, 4000), 0);
      expect(polyline.length).toBeCloseTo(curve.length, 4);
      expect(distance(polyline.centroid, curve.centroid)).toBeCloseTo(0, 4);
    }
  });
});
