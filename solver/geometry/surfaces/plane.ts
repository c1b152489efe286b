import type { Vector } from '../../../shared/vector.ts';
import { SHIFT_W, statedFields, TILT_U, TILT_V } from '../shape.ts';
import type { Sample, Surface } from '../surface.ts';
import { Revolved, type RevolvedKind } from './revolved.ts';

export const plane: RevolvedKind = {
  type: 'plane',
  meridian: 'flat',
  unknowns: [SHIFT_W, TILT_U, TILT_V],
  read: (values) => new Revolved(plane, statedFields(values)),
  write: ({ point, direction }) => ({ type: 'plane', point, normal: direction }),
  estimate: (sample) => [bestPlane(sample)],
};

export function makePlane(point: Vector, normal: Vector): Surface {
  return new Revolved(plane, { point, direction: normal });
}

/** The plane of least squares. */
export function bestPlane({ centroid, directions }: Sample): Surface {
  return makePlane(centroid, directions[0]);
}
