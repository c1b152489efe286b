import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pickPoint, toDisplayCloud } from '../../renderer/drawing/display-cloud.ts';
import {
  frame,
  fromScreen,
  orbit,
  roundBelow,
  standardViews,
  toScreen,
  zoom,
} from '../../renderer/drawing/view.ts';
import { distance } from '../../shared/vector.ts';

const far = { ...standardViews.Isometric, center: [1e5, -1e5, 1e5], pixelSize: 0.001 };
const pixel = fc.integer({ min: -400, max: 400 });
const cursor = fc.tuple(pixel, pixel);
const check = (property) => fc.assert(property, { seed: 1 });

test('zooming keeps what is under the cursor there', () => {
  check(
    fc.property(cursor, fc.double({ min: 0.1, max: 10, noNaN: true }), (place, factor) => {
      expect(
        distance(place, toScreen(zoom(far, factor, place), fromScreen(far, place))),
      ).toBeLessThan(1e-4);
    }),
  );
});

test('orbiting keeps the pivot in its place', () => {
  check(
    fc.property(cursor, cursor, (place, drag) => {
      const pivot = fromScreen(far, place);
      expect(distance(place, toScreen(orbit(far, drag, pivot), pivot))).toBeLessThan(1e-4);
    }),
  );
});

test('framing shows every point', () => {
  check(
    fc.property(fc.array(fc.tuple(pixel, pixel, pixel), { minLength: 1 }), (points) => {
      const view = frame(standardViews.Isometric, points, { width: 600, height: 400 });
      for (const [x, y] of points.map((point) => toScreen(view, point))) {
        expect(Math.max(Math.abs(x) / 300, Math.abs(y) / 200)).toBeLessThan(1);
      }
    }),
  );
});

test('a click picks the foremost point that is shown', async () => {
  const summary = { dimension: 3, min: [1e5, 0, -1], max: [1e5, 0, 1] };
  const cloud = await toDisplayCloud(summary, new Float32Array([0, 0, -1, 0, 0, 1, 0, 0, 0]));
  const view = { ...standardViews.Top, center: [1e5, 0, 0], pixelSize: 0.01 };
  const query = { cursor: [1, 1], cover: 3, reach: 9, accepts: () => true };
  expect(pickPoint(cloud, view, query)).toEqual({ index: 1, position: [1e5, 0, 1] });
  expect(pickPoint(cloud, view, { ...query, accepts: (index) => index !== 1 }).index).toBe(2);
  expect(pickPoint(cloud, view, { ...query, clip: { normal: [0, 0, 1], level: -0.5 } }).index).toBe(
    0,
  );
  expect(pickPoint(cloud, view, { ...query, cursor: [20, 0] })).toBeUndefined();
});

test('the scale bar has a round length', () => {
  expect([0.031, 1, 19, 730].map(roundBelow)).toEqual([0.02, 1, 10, 500]);
});
