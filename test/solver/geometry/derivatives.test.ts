/** The hand-derived Jacobians other than those of the primitives, which `surfaces.test.ts` checks. */
import { it } from 'vitest';
import {
  compose,
  invert,
  movePoint,
  rotationAbout,
  translationBy,
} from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { add, dot, norm, normalize, pack } from '../../../shared/vector.ts';
import { across, pointAt } from '../../../solver/geometry/curves/arc.ts';
import { distanceTo } from '../../../solver/geometry/surface.ts';
import { freeformField, sampleFreeform } from '../../../solver/geometry/surfaces/freeform.ts';
import { fold } from '../../../solver/scan/section/axis.ts';
import { setAxisSlopes } from '../../../solver/scan/section/refine.ts';
import { gapSlopes } from '../../../solver/segment/curves/fillets.ts';
import { expectJacobian } from '../../support/gradient-check.ts';
import { randomDirection } from '../../support/pose.ts';

const SEEDS = [1, 2, 3, 4, 5];

it.each(['extrusion', 'revolution'])('a profile moves with the axis of its %s', (type) => {
  for (const random of SEEDS.map((seed) => seededRandom(seed))) {
    const point = [0, 1, 2].map(() => random.between(5, 20));
    const normal = randomDirection(random, 2);
    const row = new Float64Array(4);
    setAxisSlopes(row, type, normal, ...point);
    expectJacobian(
      ([alpha, beta, p, q]) => {
        const turn = [-beta, alpha, 0];
        const tilt = rotationAbout([0, 0, 0], normalize(turn), norm(turn));
        const shift = translationBy(type === 'revolution' ? [p, q] : [0, 0]);
        const local = movePoint(invert(compose(tilt, shift)), point);
        return [dot(normal, fold(type, pack([local])))];
      },
      Array.from(row, (slope) => [slope]),
    );
  }
});

it.each(SEEDS)('the gap at a fillet’s end changes as it turns and grows, seed %i', (seed) => {
  const random = seededRandom(seed);
  const radius = random.between(2, 9) * (seed % 2 ? 1 : -1);
  const length = random.between(-2, 2);
  const arcAt = ([turn, growth]) => ({
    x: 0,
    y: 0,
    tangentX: Math.cos(turn),
    tangentY: Math.sin(turn),
    curvature: 1 / (radius + growth),
  });
  const end = pointAt(arcAt([0, 0]), length);
  const { byTurn, byRadius } = gapSlopes(length, radius);
  expectJacobian((step) => [-across(arcAt(step), ...end)], [[byTurn], [byRadius]]);
});

it.each(SEEDS)('a freeform surface’s normal is the gradient of its distance, seed %i', (seed) => {
  const random = seededRandom(seed);
  const at = (u, v) => [20 * u, 20 * v, 2 * Math.sin(3 * u) * Math.cos(2 * v)];
  const field = freeformField(sampleFreeform(at).geometry);
  const point = add(at(random.between(0.1, 0.9), random.between(0.1, 0.9)), [0, 0, 0.3]);
  expectJacobian(
    (step) => [distanceTo(field, add(point, step))],
    field.project(point).normal.map((slope) => [slope]),
    1e-4,
  );
});
