import { expect, it } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { traceBoundary } from '../../../solver/geometry/alpha-shape.ts';
import { polygonArea } from '../../../solver/geometry/polygon.ts';

function boundaryOf(seed, inside) {
  const random = seededRandom(seed);
  const points = Array.from({ length: 6000 }, () => [0, 1].map(() => random.between(0, 40)));
  const kept = points.filter(([u, v]) => inside(u, v));
  return traceBoundary(...[0, 1].map((axis) => Float64Array.from(kept, (point) => point[axis])));
}

it.each([1, 2, 3, 4, 5])(
  'finds the notch, the hole and its island, and no more, seed %i',
  (seed) => {
    const { areas } = boundaryOf(seed, (u, v) => {
      const radius = Math.hypot(u - 12, v - 12);
      return (u < 25 || v < 25) && (radius > 8 || radius < 3);
    });
    expect(areas.map(({ holes }) => holes.length)).toEqual([1, 0]);
    expect(polygonArea(areas[0].outer) / (1600 - 225)).toBeCloseTo(1, 1);
    expect(-polygonArea(areas[0].holes[0]) / (64 * Math.PI)).toBeCloseTo(1.05, 1);
  },
);

it('has none for points in a line', () => {
  const along = Float64Array.from({ length: 100 }, (_, index) => index);
  expect(traceBoundary(along, along)).toBeUndefined();
});
