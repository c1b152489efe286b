import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { addScaled, cross, distance, normalize, pack, subtract } from '../../../shared/vector.ts';
import { patchOfPoints } from '../../../solver/fit/patches/model-patches.ts';
import { pinned } from '../../../solver/fit/patches/pin.ts';
import { clampedBasis, grevilleOf } from '../../../solver/geometry/b-spline.ts';
import { PatchSurface } from '../../../solver/geometry/surfaces/patch.ts';

function randomPatch(random) {
  const bases = [clampedBasis(3, [0, 8, 11, 30]), clampedBasis(random.below(3) + 2, [-5, 4, 20])];
  const [us, vs] = bases.map(grevilleOf);
  const net = pack(us.flatMap((u) => vs.map((v) => [u, v, random.between(-1.5, 1.5)])));
  return new PatchSurface(bases, net);
}

function scanOf(at, count, noise = 0.02) {
  const random = seededRandom(count);
  const jitter = () => [random.gaussian(), random.gaussian(), random.gaussian()];
  return pack(
    Array.from({ length: count }, () =>
      addScaled(at(random.uniform(), random.uniform()), jitter(), noise),
    ),
  );
}

describe('a patch', () => {
  it.each([1, 2, 3, 4, 5])(
    'projects along its normal, and keeps its shape with more knots (%i)',
    (seed) => {
      const random = seededRandom(seed);
      const patch = randomPatch(random);
      const finer = patch.withKnots([[3, 20], [10]]);
      for (let trial = 0; trial < 40; trial++) {
        const [u, v, height] = [
          random.between(1, 29),
          random.between(-4, 19),
          random.between(-0.5, 0.5),
        ];
        const point = patch.evaluate(u, v);
        const sides = [patch.evaluate(u + 1e-6, v), patch.evaluate(u, v + 1e-6)];
        const normal = normalize(cross(...sides.map((each) => subtract(each, point))));
        const found = patch.project(addScaled(point, normal, height));
        expect(found.distance).toBeCloseTo(height, 6);
        expect(distance(found.point, point)).toBeLessThan(1e-3);
        expect(distance(finer.evaluate(u, v), point)).toBeLessThan(1e-10);
      }
    },
  );

  it('is bent through an edge beside it, and stays where it was far from that', () => {
    const patch = randomPatch(seededRandom(7));
    const edge = Array.from({ length: 60 }, (_, at) =>
      addScaled(patch.evaluate(2 + at * 0.4, -3), [0, 0, 1], 0.05 * Math.sin(at / 6)),
    );
    const inside = Array.from({ length: 500 }, (_, at) =>
      patch.evaluate(2 + (at % 25), -2 + at / 25),
    );
    const bent = pinned(patch, edge, inside, { goal: 0.005, narrowest: 0.5 });
    for (const point of edge) expect(Math.abs(bent.distance(...point))).toBeLessThan(0.005);
    expect(Math.abs(bent.distance(...patch.evaluate(15, 12)))).toBeLessThan(0.005);
  });

  it.each([
    ['a wave', (s, t) => [40 * s, 30 * t, 3 * Math.sin(7 * s) * Math.cos(3 * t)]],
    [
      'three quarters of a tube',
      (s, t) => [(10 + 2 * t * t) * Math.cos(4.7 * s), 7 * Math.sin(4.7 * s), 25 * t],
    ],
  ])('is fitted to %s, far within the noise', (_, at) => {
    const patch = patchOfPoints(scanOf(at, 12_000), 'It');
    const truth = scanOf(at, 500, 0);
    const squares = Array.from({ length: 500 }, (_, point) => patch.distanceAt(truth, point) ** 2);
    expect(Math.sqrt(squares.reduce((a, b) => a + b) / 500)).toBeLessThan(0.005);
    expect(patch.net.length / 3).toBeLessThan(300);
  });

  it('is refused for a whole tube', () => {
    const tube = (s, t) => [10 * Math.cos(2 * Math.PI * s), 7 * Math.sin(2 * Math.PI * s), 25 * t];
    expect(() => patchOfPoints(scanOf(tube, 6000), 'It')).toThrow(/goes round/);
  });
});
