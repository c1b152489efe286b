import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { add, addScaled, basisAcross, mean, scale, TURN } from '../../../shared/vector.ts';
import { edgeCurveAlong } from '../../../solver/geometry/curves/edge-curve.ts';
import { gapAt, meetingPath } from '../../../solver/geometry/curves/meeting.ts';
import { surfaceOf } from '../../../solver/geometry/surfaces/index.ts';
import { randomDirection } from '../../support/pose.ts';

const accuracy = { noise: 0.02, step: 0.2 };

/** The edge of a cylinder of radius 5 with another surface, from a rough guide at the given heights. */
function edgeOf(random, makeOther, heightAt) {
  const [point, direction] = [scale(randomDirection(random), 50), randomDirection(random)];
  const [u, v] = basisAcross(direction);
  const surfaces = [
    { type: 'cylinder', point, direction, radius: 5 },
    makeOther(point, direction, u),
  ].map(surfaceOf);
  const guide = Array.from({ length: 150 }, (_, rank) => {
    const [x, y] = [Math.cos, Math.sin].map((wave) => 5 * wave((rank * TURN) / 150));
    const exact = addScaled(addScaled(addScaled(point, u, x), v, y), direction, heightAt(x, y));
    return add(exact, scale(randomDirection(random), 0.1));
  });
  const { path, met } = meetingPath(surfaces, [...guide, guide[0]], undefined, accuracy);
  expect(met).toBe(true);
  return { surfaces, curve: edgeCurveAlong(surfaces, path, false, 1e-5) };
}

describe.each([1, 2, 3, 4, 5])('an edge of a cylinder, seed %i', (seed) => {
  it('is an ellipse on a slanted plane', () => {
    const random = seededRandom(seed);
    const slant = random.between(0.1, 1);
    const plane = (point, direction, u) => ({
      type: 'plane',
      point,
      normal: addScaled(scale(direction, Math.cos(slant)), u, Math.sin(slant)),
    });
    const { curve } = edgeOf(random, plane, (x) => -x * Math.tan(slant));
    expect(curve.radii).toEqual([expect.closeTo(5 / Math.cos(slant), 8), expect.closeTo(5, 8)]);
  });

  it('is a circle on a sphere about its axis', () => {
    const sphere = (center) => ({ type: 'sphere', center, radius: 13 });
    const { curve } = edgeOf(seededRandom(seed), sphere, () => 12);
    expect(curve.radii).toEqual([expect.closeTo(5, 8), curve.radii[0]]);
  });

  it('is a spline on both surfaces where it crosses a larger cylinder', () => {
    const random = seededRandom(seed);
    const radius = random.between(5.5, 12);
    const bore = (point, _, u) => ({ type: 'cylinder', point, direction: u, radius });
    const { curve, surfaces } = edgeOf(random, bore, (_, y) => Math.sqrt(radius ** 2 - y * y));
    expect(curve.type).toBe('spline');
    // With double knots, the curve passes between the two control points round each.
    for (let knot = 1; knot < curve.knots.length - 1; knot++) {
      const [before, at, after] = curve.knots.slice(knot - 1, knot + 2);
      const [a, b] = curve.controlPoints.slice(2 * knot, 2 * knot + 2);
      const point = addScaled(
        scale(a, (after - at) / (after - before)),
        b,
        (at - before) / (after - before),
      );
      expect(gapAt(surfaces, point)).toBeLessThan(1e-7);
      expect(gapAt(surfaces, mean([a, b]))).toBeLessThan(0.02);
    }
  });
});
