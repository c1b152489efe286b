import { expect, test } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { trimToPoints } from '../../../solver/build/faces/trim.ts';
import { surfaceOf } from '../../../solver/geometry/surfaces/index.ts';
import { denseRange } from '../../../solver/math/dense-range.ts';

test('stray points on the rest of its torus do not lengthen a fillet', () => {
  const random = seededRandom(1);
  const along = Array.from({ length: 600 }, () => 2.5 + (random.below(1000) * Math.PI) / 2000);
  const positions = Float64Array.from(
    [...along, 1.9, 4.7, 6].flatMap((v) => {
      const [u, radius] = [random.below(6283) / 1000, 20 + Math.cos(v)];
      return [radius * Math.cos(u), radius * Math.sin(u), Math.sin(v)];
    }),
  );
  const torus = { center: [0, 0, 0], direction: [0, 0, 1], majorRadius: 20, minorRadius: 1 };
  const { u, v } = trimToPoints(surfaceOf({ type: 'torus', ...torus }), positions);
  expect(u).toEqual([0, 2 * Math.PI]);
  expect(v).toEqual([expect.closeTo(2.5, 1), expect.closeTo(2.5 + Math.PI / 2, 1)]);
});

test.each([2, 5, 49, 51, 200])('%i rows of points keep their outermost ones', (rows) => {
  const values = Float64Array.from({ length: 300 * rows }, (_, at) => at % rows);
  expect(denseRange(values)).toEqual([0, rows - 1]);
});
