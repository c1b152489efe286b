import { Matrix, solve as solveReference } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  compose,
  IDENTITY,
  movePoint,
  rotationAbout,
  translationBy,
} from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { distance, dot, pack, scale, sine, vectorAt } from '../../../shared/vector.ts';
import { Pose, Registration } from '../../../solver/geometry/registration.ts';
import { leastSquares } from '../../../solver/math/least-squares.ts';
import { PointTree } from '../../../solver/math/point-tree.ts';
import { evenly, randomIndices, spacedOut } from '../../../solver/math/sampling.ts';
import { Scatter } from '../../../solver/math/scatter.ts';
import { measureScale } from '../../../solver/scan/points/scale.ts';
import { randomDirection, randomPose } from '../../support/pose.ts';

describe.each([1, 2, 3, 4, 5])('with the seed %i', (seed) => {
  const pointsIn = (random, count, sides) =>
    Array.from({ length: count }, () => sides.map((side) => random.between(-side, side)));

  it('the quick eigenvectors of a scatter are those of the full decomposition', () => {
    const random = seededRandom(seed);
    const pose = randomPose(random, 3, 0);
    const scatter = Scatter.of(
      pointsIn(random, 40, [9, 4, 10 ** (1 - seed)]).map((point) => movePoint(pose, point)),
    );
    const { values, vectors } = scatter.principalAxes();
    expect(scatter.leastValue() / values[0]).toBeCloseTo(1, 4);
    scatter.directions().forEach((direction, at) => {
      expect(sine(direction, vectors[at])).toBeLessThan(1e-6);
    });
  });

  it('least squares agree with a QR solution', () => {
    const random = seededRandom(seed);
    const rows = pointsIn(random, 30, [1, 2, 3, 4, 5]);
    const values = rows.map(() => random.gaussian());
    const reference = solveReference(new Matrix(rows), Matrix.columnVector(values)).to1DArray();
    expect(leastSquares(rows, values)).toEqual(reference.map((value) => expect.closeTo(value, 9)));
  });

  it('registration finds the motion that carries points onto planes', () => {
    const random = seededRandom(seed);
    const truth = compose(
      rotationAbout([3, 0, 1], randomDirection(random), 0.3),
      translationBy([1, 2, -1]),
    );
    const contacts = pointsIn(random, 20, [10, 10, 10]).map((point) => ({
      point,
      normal: randomDirection(random),
    }));
    let pose = new Pose(IDENTITY, [0, 0, 0]);
    for (let round = 0; round < 8; round++) {
      const registration = new Registration(pose, 10);
      for (const { point, normal } of contacts) {
        const height =
          dot(normal, movePoint(pose.motion(), point)) - dot(normal, movePoint(truth, point));
        registration.add(point, { normal, distance: height }, 1);
      }
      pose = registration.solve(0);
    }
    for (const { point } of contacts) {
      expect(distance(movePoint(pose.motion(), point), movePoint(truth, point))).toBeLessThan(1e-9);
    }
  });

  it('subsets have the size or the spacing that was asked for', () => {
    const count = 1000 * seed + 7;
    for (const kept of [evenly([...Array(count).keys()], 99), [...randomIndices(count, 99)]]) {
      expect(kept.map((index) => Math.floor(((index + 1 - 1e-9) * 99) / count))).toEqual([
        ...Array(99).keys(),
      ]);
    }
    const positions = pack(pointsIn(seededRandom(seed), 500, [5, 5, 0]));
    const tree = new PointTree(positions);
    const near = (index) => tree.within(...vectorAt(positions, index), 1);
    const kept = new Set(spacedOut(tree.order, near));
    for (const index of tree.order) {
      const covering = near(index).filter((other) => kept.has(other));
      if (kept.has(index)) expect(covering).toEqual([index]);
      else expect(covering.length).toBeGreaterThan(0);
    }
  });

  it.each([2, 3])('the noise and spacing of a ball in %iD are measured to 12%', (dimension) => {
    const random = seededRandom(seed);
    const [count, radius, noise] = [dimension === 2 ? 3000 : 20_000, 20, 0.01 * seed];
    const positions = pack(
      Array.from({ length: count }, () =>
        scale(randomDirection(random, dimension), radius + noise * random.gaussian()),
      ),
    );
    const spacing =
      dimension === 2 ? (2 * Math.PI * radius) / count : radius * Math.sqrt((4 * Math.PI) / count);
    const measured = measureScale({ positions, tree: new PointTree(positions) }, dimension);
    expect(Math.abs(measured.noise / noise - 1)).toBeLessThan(0.12);
    expect(Math.abs(measured.spacing / spacing - 1)).toBeLessThan(0.12);
  });
});
