/** A line of a 2D scan. The solver holds it by its normal, as it does a plane. */
import { normalize } from '../../../shared/vector.ts';
import { SHIFT_W, statedFields, TILT_U } from '../shape.ts';
import { Revolved, type RevolvedKind } from './revolved.ts';

export const line: RevolvedKind = {
  type: 'line',
  meridian: 'flat',
  unknowns: [SHIFT_W, TILT_U],
  read({ point, direction: [x, y] = [1, 0] }) {
    return new Revolved(line, statedFields({ point, normal: [-y, x] }));
  },
  write: ({ point, direction: [x, y] }) => ({
    type: 'line',
    point: point.slice(0, 2),
    direction: [y, -x],
  }),
  estimate({ centroid, directions: [, , [x, y]] }) {
    return [new Revolved(line, { point: centroid, direction: normalize([-y, x, 0]) })];
  },
};
