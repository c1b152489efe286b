import { expect, test } from 'vitest';
import { signedDistanceTo } from '../../../../shared/geometry.ts';
import { movePrimitive, rotationAbout } from '../../../../shared/isometry.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { addScaled } from '../../../../shared/vector.ts';
import { refine } from '../../../../solver/geometry/surfaces/refine.ts';
import { geometryOf, surfaceOf } from '../../../../solver/segment/surfaces/surface.ts';

const [point, direction] = [
  [0, 0, 0],
  [0, 0, 1],
];

test.each([
  { type: 'plane', point, normal: direction },
  { type: 'sphere', center: point, radius: 7 },
  { type: 'cylinder', point, direction, radius: 7 },
  { type: 'cone', apex: [0, 0, -30], direction, halfAngle: 20 },
  { type: 'torus', center: point, direction, majorRadius: 9, minorRadius: 3 },
])('a $type keeps its distances as a surface, and is found again from nearby', (upright) => {
  const random = seededRandom(1);
  const tilt = rotationAbout(point, [0.6, 0.8, 0], 0.7);
  const geometry = movePrimitive(tilt, upright);
  const origin = [1, 2, 3];
  const surface = surfaceOf(geometry, origin);
  const [deviation, roundTrip] = [geometry, geometryOf(surface, origin)].map(signedDistanceTo);
  const feet = Array.from({ length: 60 }, () => {
    const place = [0, 1, 2].map(() => random.between(-10, 10));
    const local = addScaled(place, origin, -1);
    const distance = surface.measure(...local);
    expect(distance).toBeCloseTo(deviation(...place), 9);
    expect(roundTrip(...place)).toBeCloseTo(distance, 9);
    return addScaled(local, [surface.normalX, surface.normalY, surface.normalZ], -distance);
  });
  const start = surfaceOf(
    movePrimitive(rotationAbout([9, 4, 0], [1, 0, 0], 0.05), geometry),
    origin,
  );
  const { variance } = refine(start, Float64Array.from(feet.flat()), [...feet.keys()]);
  expect(variance).toBeLessThan(1e-16);
});
