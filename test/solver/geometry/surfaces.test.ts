/** What every kind of surface must do. A new kind in the table is tested without a change here. */
import { describe, expect, it } from 'vitest';
import { typesOf } from '../../../shared/geometry.ts';
import { compose, moveGeometry, movePoint, reflectionIn } from '../../../shared/isometry.ts';
import { makeModel } from '../../../shared/model.ts';
import { seededRandom } from '../../../shared/random.ts';
import { add, addScaled, distance, norm, pack } from '../../../shared/vector.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { BLOCK, distanceTo, worstDistance } from '../../../solver/geometry/surface.ts';
import { gramOf } from '../../../solver/geometry/surfaces/gram.ts';
import { surfaceOf } from '../../../solver/geometry/surfaces/index.ts';
import { refine } from '../../../solver/geometry/surfaces/refine.ts';
import { innerProduct } from '../../../solver/math/cholesky.ts';
import { expectJacobian } from '../../support/gradient-check.ts';
import { randomDirection, randomPose } from '../../support/pose.ts';
import { pointsNear, randomGeometry, randomParameters } from '../../support/random-surface.ts';

const close = (values, digits = 8) => [...values].map((value) => expect.closeTo(value, digits));

describe.each(typesOf())('a %s', (type) => {
  const forSeeds = (title, check, seeds = 20) =>
    it(title, () => {
      for (let seed = 1; seed <= seeds; seed++) {
        const random = seededRandom(seed);
        const geometry = randomGeometry(type, random);
        const surface = surfaceOf(geometry);
        check({ random, geometry, surface, points: pointsNear(surface, random, 10, 1) });
      }
    });

  const columnsOf = (surface, points) => {
    const columns = new Float64Array((surface.freedom + 1) * BLOCK);
    surface.linearize(pack(points), points.length, columns);
    return Array.from({ length: surface.freedom + 1 }, (_, column) =>
      columns.subarray(column * BLOCK, column * BLOCK + points.length),
    );
  };

  forSeeds('keeps its fields from JSON and back', ({ geometry, surface }) => {
    const near = Object.entries(geometry).map(([field, value]) => [
      field,
      field === 'type' ? value : Array.isArray(value) ? close(value) : expect.closeTo(value, 8),
    ]);
    expect(surface.geometry()).toEqual(Object.fromEntries(near));
  });

  forSeeds('projects a point onto itself, along its normal', ({ surface, points }) => {
    for (const target of points) {
      const { point, normal, distance: height } = surface.project(target);
      expect(distanceTo(surface, point)).toBeCloseTo(0, 8);
      expect(distanceTo(surface, target)).toBeCloseTo(height, 8);
      expect(norm(normal)).toBeCloseTo(1, 8);
      expect(addScaled(point, normal, height)).toEqual(close(target));
      expect(surface.evaluate(...surface.parametersOf(...target))).toEqual(close(point));
    }
  });

  forSeeds('gives back the parameters of its points', ({ random, surface }) => {
    const parameters = randomParameters(surface, random);
    expect(surface.parametersOf(...surface.evaluate(...parameters))).toEqual(close(parameters));
  });

  forSeeds('keeps its distances under an isometry', ({ random, geometry, surface, points }) => {
    const pose = randomPose(random, surface.dimension);
    const mirror = reflectionIn(points[0], randomDirection(random, surface.dimension));
    for (const isometry of [pose, compose(pose, mirror)]) {
      for (const moved of [surface.moved(isometry), surfaceOf(moveGeometry(isometry, geometry))]) {
        expect(points.map((point) => distanceTo(moved, movePoint(isometry, point)))).toEqual(
          close(points.map((point) => distanceTo(surface, point))),
        );
      }
    }
  });

  forSeeds('has the gradient of its distance for a normal', ({ surface, points: [point] }) => {
    const { normal } = surface.project(point);
    expectJacobian(
      (step) => [distanceTo(surface, add(point, step))],
      normal.slice(0, surface.dimension).map((slope) => [slope]),
    );
  });

  forSeeds('knows the derivatives of its distance', ({ surface, points }) => {
    const columns = columnsOf(surface, points);
    const distancesAt = (step) => points.map((point) => distanceTo(surface.plus(step), point));
    expect([...columns.pop()]).toEqual(close(distancesAt(columns.map(() => 0))));
    expectJacobian(distancesAt, columns);
  });

  forSeeds('adds those up alike in bulk and point by point', ({ surface, points }) => {
    const columns = columnsOf(surface, points);
    const plain = close(columns.flatMap((a) => columns.map((b) => innerProduct(a, b))));
    const positions = pack(points);
    expect([...gramOf(surface, { positions })]).toEqual(plain);
    expect([...gramOf(surface, { positions, points: [...points.keys()] })]).toEqual(plain);
  });

  forSeeds('measures the step to a surface nearby', ({ random, surface }) => {
    const step = surface.unknowns.map(() => random.between(-1e-5, 1e-5));
    expect(surface.stepTo(surface.plus(step, 0, 7), 7)).toEqual(close(step));
  });

  forSeeds('is found again from nearby', ({ random, surface }) => {
    const points = pointsNear(surface, random, 60, 0);
    const start = surface.plus(surface.unknowns.map(() => random.between(-0.05, 0.05)));
    const found = refine(start, pack(points), [...points.keys()], 30).surface;
    expect(worstDistance(found, points)).toBeLessThan(1e-7);
  });

  forSeeds(
    'is fitted to labelled points with no start values',
    ({ random, surface }) => {
      const points = pointsNear(surface, random, 500, 0.02);
      const result = fitModel(
        { dimension: surface.dimension, positions: pack(points) },
        new Int32Array(points.length),
        makeModel({ primitives: [{ id: 'a', type, under: [], copies: [{ label: 0, copy: [] }] }] }),
      );
      expect(result.status).toBe('converged');
      expect(result.rms).toBeLessThanOrEqual(
        Math.hypot(...points.map((point) => distanceTo(surface, point))) / Math.sqrt(500),
      );
      const exact = pointsNear(surface, random, 50, 0);
      expect(worstDistance(surfaceOf(result.primitives[0]), exact)).toBeLessThan(0.01);
    },
    5,
  );

  if (surfaceOf(randomGeometry(type, seededRandom(1))).quadric?.([0, 0, 0])) {
    forSeeds('has a quadric that stands for its distance', ({ random, surface, points }) => {
      const origin = points[0];
      const valuesOf = (row, places) =>
        places.map((place) => {
          const [x, y, z] = addScaled(place, origin, -1);
          return innerProduct(row, [1, x, y, z, x * x, y * y, z * z, x * y, x * z, y * z]);
        });
      const rows = surface.quadric(origin);
      const near = pointsNear(surface, random, 10, 1e-4);
      expect(valuesOf(rows.pop(), near)).toEqual(close(near.map((p) => distanceTo(surface, p))));
      expectJacobian(
        (step) => valuesOf(surface.plus(step).quadric(origin).at(-1), points),
        rows.map((row) => valuesOf(row, points)),
      );
    });
  }

  forSeeds('lies as far from a point as the nearest of its own points', (drawn) => {
    const { random, surface, points } = drawn;
    for (const point of pointsNear(surface, random, 50, 0)) {
      expect(distance(point, points[0])).toBeGreaterThanOrEqual(
        Math.abs(distanceTo(surface, points[0])) - 1e-9,
      );
    }
  });
});
