import {
  addScaled,
  basisAcross,
  cross,
  dot,
  normalize,
  scale,
  vectorAt,
} from '../../../shared/vector.ts';
import { LeastSquares } from '../../math/least-squares.ts';
import { sumOf } from '../../math/statistics.ts';
import {
  heightOver,
  MAJOR_RADIUS,
  RADIUS,
  SHIFT_U,
  SHIFT_V,
  SHIFT_W,
  statedFields,
  TILT_U,
  TILT_V,
  type Axis,
} from '../shape.ts';
import type { Sample, Surface } from '../surface.ts';
import { Revolved, type RevolvedKind } from './revolved.ts';
import { circleThroughPairs, likelyAxes, pairsAbout } from './views.ts';

export const torus: RevolvedKind = {
  type: 'torus',
  meridian: 'circle',
  unknowns: [SHIFT_U, SHIFT_V, SHIFT_W, TILT_U, TILT_V, RADIUS, MAJOR_RADIUS],
  // // Raised from 7, so that a torus ranks well behind a sphere, whose own complexity is raised.
  complexity: 7.3,
  read: (values) => new Revolved(torus, statedFields(values)),
  write: ({ point, direction, majorRadius, radius }) => ({
    type: 'torus',
    center: point,
    direction,
    majorRadius,
    minorRadius: radius,
  }),
  estimate(sample, axes, simpler) {
    const tube = simpler.findLast(({ type }) => type === 'cylinder');
    const known = tube ? [...axes, axisOfBend(sample, tube)] : axes;
    return likelyAxes(sample, known).map((axis) => torusAbout(sample, axis));
  },
};

/** The best torus about this axis. It is not valid if its tube's centre lies beyond the axis. */
export function torusAbout(sample: Sample, axis: Axis): Surface {
  const { center, radius } = circleThroughPairs(
    pairsAbout(sample.positions, sample.points, axis),
    sample,
  );
  const point = addScaled(axis.point, axis.direction, center[1]);
  return new Revolved(torus, { point, direction: axis.direction, radius, majorRadius: center[0] });
}

/** The axis of a large torus, from a short piece: a cylinder that sags by bend × h² / 2 at the height h. */
function axisOfBend({ positions, points, centroid }: Sample, cylinder: Surface): Axis {
  const middle = cylinder.anchoredAt(centroid);
  const [u, v] = basisAcross(middle.direction);
  const sags = Array.from(
    points,
    (point) => heightOver(middle, vectorAt(positions, point)) ** 2 / 2,
  );
  const meanSag = sumOf(sags, (sag) => sag) / sags.length;
  const equations = new LeastSquares(2);
  sags.forEach((sag, index) => {
    const { distance, normal } = cylinder.project(vectorAt(positions, points[index]));
    equations.add([dot(normal, u) * (sag - meanSag), dot(normal, v) * (sag - meanSag)], distance);
  });
  const [alongU, alongV] = equations.solve();
  const bend = addScaled(scale(u, alongU), v, alongV);
  return {
    point: addScaled(middle.point, bend, 1 / dot(bend, bend)),
    direction: normalize(cross(middle.direction, bend)),
  };
}
