import { fromFrame, movePoint } from '../../../shared/isometry.ts';
import { basisAcross, dot, type Vector } from '../../../shared/vector.ts';
import { RADIUS, SHIFT_U, SHIFT_V, statedFields, TILT_U, TILT_V, type Axis } from '../shape.ts';
import type { Sample, Surface } from '../surface.ts';
import { addCylinderSums } from './cylinder-sums.ts';
import { Revolved, type RevolvedKind } from './revolved.ts';
import { circleThroughPairs, normalDirections, pairsAcross } from './views.ts';

export const cylinder: RevolvedKind = {
  type: 'cylinder',
  meridian: 'line',
  unknowns: [SHIFT_U, SHIFT_V, TILT_U, TILT_V, RADIUS],
  read: (values) => new Revolved(cylinder, statedFields(values)),
  write: ({ point, direction, radius }) => ({ type: 'cylinder', point, direction, radius }),
  estimate(sample, axes) {
    const directions = [
      normalDirections(sample)[0],
      ...sample.directions,
      ...axes.map(({ direction }) => direction),
    ];
    return directions.map((direction) => cylinderAlong(sample, direction));
  },
  addSums: addCylinderSums,
};

export function cylinderAbout({ point, direction }: Axis, radius: number): Surface {
  return new Revolved(cylinder, { point, direction, radius });
}

/** The best cylinder that runs in this direction. */
export function cylinderAlong(sample: Sample, direction: Vector): Surface {
  const { center, radius } = circleThroughPairs(
    pairsAcross(sample.positions, sample.points, direction),
    sample,
  );
  const frame = fromFrame([0, 0, 0], [...basisAcross(direction), direction]);
  const point = movePoint(frame, [...center, dot(sample.centroid, direction)]);
  return cylinderAbout({ point, direction }, radius);
}
