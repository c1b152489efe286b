import { addScaled, DEGREE } from '../../../shared/vector.ts';
import {
  ANGLE,
  RADIUS,
  SHIFT_U,
  SHIFT_V,
  statedFields,
  TILT_U,
  TILT_V,
  type Axis,
} from '../shape.ts';
import type { Sample, Surface } from '../surface.ts';
import { Revolved, type RevolvedKind } from './revolved.ts';
import { fitPairs, likelyAxes, pairsAbout } from './views.ts';

export const cone: RevolvedKind = {
  type: 'cone',
  meridian: 'line',
  unknowns: [SHIFT_U, SHIFT_V, TILT_U, TILT_V, RADIUS, ANGLE],
  read: (values) => new Revolved(cone, statedFields(values)),
  write: ({ vertex, direction, angle }) => ({
    type: 'cone',
    apex: vertex!,
    direction,
    halfAngle: angle / DEGREE,
  }),
  estimate: (sample, axes) => likelyAxes(sample, axes).map((axis) => coneAbout(sample, axis)),
};

/** The best cone about this axis. */
export function coneAbout({ positions, points }: Sample, axis: Axis): Surface {
  const { x, y, tangentX, tangentY } = fitPairs(pairsAbout(positions, points, axis)).line();
  const angle = Math.atan(tangentX / tangentY);
  const point = addScaled(axis.point, axis.direction, y);
  return new Revolved(cone, {
    point,
    direction: axis.direction,
    angle,
    radius: x * Math.cos(angle),
  });
}
