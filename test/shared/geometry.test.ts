import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../shared/random.ts';
import { addScaled, cross, normalize, scale, subtract, to3D } from '../../shared/vector.ts';
import { patches } from '../support/operands.ts';
import { signedDistanceTo } from '../support/plain-distance.ts';
import { randomDirection } from '../support/pose.ts';

/** From the patch's own parameters, so that it owes nothing to the distance under test. */
function normalOf(patch, u, v) {
  const step = 1e-5;
  const alongU = subtract(patch.at(u + step, v), patch.at(u - step, v));
  const alongV = subtract(patch.at(u, v + step), patch.at(u, v - step));
  if (alongU.length === 3) return normalize(cross(alongU, alongV));
  const left = normalize([-alongU[1], alongU[0]]);
  return scale(left, patch.geometry.type === 'line' ? 1 : -1);
}

describe.each(Object.keys(patches))('the deviation from a %s', (type) => {
  it('is the height of a point above it, positive outside', () => {
    const random = seededRandom(1);
    const dimension = type === 'line' || type === 'circle' ? 2 : 3;
    for (let trial = 0; trial < 100; trial++) {
      const place = scale(randomDirection(random, dimension), 40);
      const patch = patches[type](place, randomDirection(random, dimension));
      const [u, v, height] = [random.uniform(), random.between(0.05, 0.95), random.between(-1, 1)];
      const point = addScaled(patch.at(u, v), normalOf(patch, u, v), height);
      expect(signedDistanceTo(patch.geometry)(...to3D(point))).toBeCloseTo(height, 9);
    }
  });
});
