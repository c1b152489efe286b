/** A circle of a 2D scan: a sphere whose centre stays at z = 0. */
import { to3D, UP } from '../../../shared/vector.ts';
import { RADIUS, SHIFT_U, SHIFT_V, statedFields } from '../shape.ts';
import { Revolved, type RevolvedKind } from './revolved.ts';
import { circleThroughPairs, pairsAcross } from './views.ts';

export const circle: RevolvedKind = {
  type: 'circle',
  meridian: 'circle',
  unknowns: [SHIFT_U, SHIFT_V, RADIUS],
  read: (values) => new Revolved(circle, statedFields(values)),
  write: ({ point, radius }) => ({ type: 'circle', center: point.slice(0, 2), radius }),
  estimate(sample) {
    const { center, radius } = circleThroughPairs(
      pairsAcross(sample.positions, sample.points, UP),
      sample,
    );
    return [new Revolved(circle, { point: to3D(center), radius })];
  },
};
