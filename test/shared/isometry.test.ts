import fc from 'fast-check';
import { expect, it } from 'vitest';
import { copyIsometry, symmetryIsometry } from '../../resources/examples/synthesize.ts';
import {
  compose,
  invert,
  moveGeometry,
  movePoint,
  movePositions,
  reflectionIn,
  reflects,
  rotationAbout,
} from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { addScaled, distance, scale, to3D } from '../../shared/vector.ts';
import { patches, rotation } from '../support/operands.ts';
import { signedDistanceTo } from '../support/plain-distance.ts';
import { randomDirection, randomPose } from '../support/pose.ts';

const always = (check) =>
  fc.assert(
    fc.property(fc.integer(), (seed) => void check(seededRandom(seed))),
    { seed: 1 },
  );
const anyPoint = (random, dimension = 3) =>
  scale(randomDirection(random, dimension), random.between(0, 50));
const anyMirror = (random, dimension = 3) =>
  reflectionIn(anyPoint(random, dimension), randomDirection(random, dimension));
const anyIsometry = (random, dimension = 3) =>
  random.below(2)
    ? randomPose(random, dimension)
    : compose(anyMirror(random, dimension), randomPose(random, dimension));
const expectSame = (a, b) => expect(distance(a, b)).toBeLessThan(1e-11);

it('keeps distances, and is undone by its inverse', () =>
  always((random) => {
    const [motion, a, b] = [anyIsometry(random), anyPoint(random), anyPoint(random)];
    expect(distance(movePoint(motion, a), movePoint(motion, b))).toBeCloseTo(distance(a, b), 11);
    expectSame(movePoint(invert(motion), movePoint(motion, a)), a);
  }));

it('composes first, then second', () =>
  always((random) => {
    const [first, second, point] = [anyIsometry(random), anyIsometry(random), anyPoint(random)];
    expectSame(
      movePoint(compose(first, second), point),
      movePoint(second, movePoint(first, point)),
    );
    expect(reflects(compose(first, second))).toBe(reflects(first) !== reflects(second));
  }));

it('moves an array of positions as it moves each point', () =>
  always((random) => {
    const [motion, a, b] = [anyIsometry(random), anyPoint(random), anyPoint(random)];
    const moved = [...movePositions(motion, Float64Array.of(...a, ...b))];
    expectSame(moved.slice(3), movePoint(motion, b));
  }));

it('turns right-handed about its point', () => {
  expectSame(movePoint(rotationAbout([1, 1, 0], [0, 0, 1], Math.PI / 2), [2, 1, 5]), [1, 2, 5]);
  expectSame(movePoint(rotationAbout([0, 0, 0], [1, 0, 0], Math.PI / 2), [0, 1, 0]), [0, 0, 1]);
});

it('reflects a point to the other side of the mirror', () =>
  always((random) => {
    const [point, normal, height] = [anyPoint(random), randomDirection(random), random.gaussian()];
    const mirror = reflectionIn(point, normal);
    expectSame(
      movePoint(mirror, addScaled(point, normal, height)),
      addScaled(point, normal, -height),
    );
    expect(reflects(mirror)).toBe(true);
  }));

it('comes round to the base copy after `order` steps', () =>
  always((random) => {
    const order = 2 + random.below(100);
    const turn = rotation('turn', anyPoint(random), randomDirection(random), order);
    const point = anyPoint(random);
    expectSame(movePoint(symmetryIsometry(turn, order), point), point);
  }));

it('applies nested symmetries in the order listed', () => {
  const mirror = { type: 'mirror', point: [0, 0], normal: [1, 0] };
  const row = { type: 'translation', step: [10, 0] };
  expectSame(movePoint(copyIsometry([mirror, row], [1, 2]), [1, 3]), [19, 3]);
  expectSame(movePoint(copyIsometry([row, mirror], [2, 1]), [1, 3]), [-21, 3]);
});

it.each(Object.keys(patches))("keeps each point's signed deviation from a moved %s", (type) =>
  always((random) => {
    const dimension = type === 'line' || type === 'circle' ? 2 : 3;
    const { geometry } = patches[type](
      anyPoint(random, dimension),
      randomDirection(random, dimension),
    );
    const [motion, point] = [anyIsometry(random, dimension), to3D(anyPoint(random, dimension))];
    const moved = signedDistanceTo(moveGeometry(motion, geometry))(...movePoint(motion, point));
    expect(moved).toBeCloseTo(signedDistanceTo(geometry)(...point), 10);
  }),
);
