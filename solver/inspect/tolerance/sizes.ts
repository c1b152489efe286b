/** Diameters, distances and angles, from each face's least-squares surface. */
import { InputError } from '../../../shared/errors.ts';
import { cross, dot, norm, normalize, subtract } from '../../../shared/vector.ts';
import { angleOfShapes } from '../../fit/constraints/orientation.ts';
import { MAJOR_RADIUS } from '../../geometry/shape.ts';
import { propagated } from '../faces/propagation.ts';
import { unsuited, type Feature, type Gauge } from './feature.ts';

/** Faces within this many degrees of parallel have a distance. */
const PARALLEL = 5;

export const diameter: Gauge = ({ faces }) => {
  const { surface } = faces[0];
  if (!surface.hasRadius || surface.has(MAJOR_RADIUS))
    unsuited(faces[0], 'a circle, cylinder or sphere');
  return propagated(faces, ([{ radius }]) => 2 * radius);
};

/** From the middle of the lesser face to the plane or axis of the greater, whose direction is surer. */
export const distance: Gauge = ({ faces }) => {
  const rank = ({ surface }: Feature): number => (surface.isFlat ? 2 : surface.hasAxis ? 1 : 0);
  const pair = faces.toSorted((a, b) => rank(b) - rank(a) || b.spread - a.spread);
  const [greater, lesser] = pair.map(({ surface }) => surface);
  const apart = rank(pair[1]) === 0 ? 0 : angleOfShapes(greater, lesser);
  if (apart <= PARALLEL || (greater.isFlat && lesser.hasCentre))
    return propagated(pair, ([a, b]) => norm(a.offsetOf(b.point)));
  if (greater.isFlat) {
    throw new InputError(
      `"${faces[0].name}" and "${faces[1].name}" are ${apart.toFixed(1)}° from parallel, so they have no one distance`,
    );
  }
  return {
    ...propagated(pair, ([a, b]) =>
      Math.abs(dot(subtract(a.point, b.point), normalize(cross(a.direction, b.direction)))),
    ),
    note: 'The axes are not parallel, so this is their least distance.',
  };
};

/** The acute angle, or the obtuse one where the nominal value is that. */
export const angle: Gauge = ({ faces, measurement: { nominal = 0 } }) => {
  for (const face of faces)
    if (face.surface.locus === 'centre') unsuited(face, 'lines, planes or faces with an axis');
  return propagated(faces, ([a, b]) =>
    nominal > 90 ? 180 - angleOfShapes(a, b) : angleOfShapes(a, b),
  );
};
