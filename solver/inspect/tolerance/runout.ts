/** Circular runout: the most that a gauge, held square to the face, moves in one turn about the datum axis. */
import { InputError } from '../../../shared/errors.ts';
import { invert, movePoint } from '../../../shared/isometry.ts';
import { dot, scale, sine, UP } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { linearRange } from '../../math/ranges.ts';
import { establishDatums } from '../faces/datum-system.ts';
import { unsuited, type Gauge, type Task } from './feature.ts';
import { polarAbout, ringsOf, taperOf, type Polar } from './sections.ts';

/** Directions whose sine is above this are not meant to be the same. */
const ASKEW = 0.1;

/** A round primary datum's own axis or, after a plane, the axis square to that which best fits the round datum. */
function datumAxis({ datums, motions }: Task): Axis {
  const [primary] = datums;
  const { dimension, isFlat, hasAxis, direction } = primary.surface;
  if (hasAxis) return primary.surface;
  if (dimension === 2 && !isFlat) return { point: primary.surface.point, direction: UP };
  const round = datums.find(
    ({ surface }) =>
      !surface.isFlat && (!surface.hasAxis || sine(surface.direction, direction) < ASKEW),
  );
  if (dimension === 2 || !isFlat || !round) {
    throw new InputError(
      'its datums give no axis; name a round face, or a plane and then a round face square to it',
    );
  }
  const upright = round.surface.hasAxis
    ? round.surface.with({
        direction: scale(direction, Math.sign(dot(direction, round.surface.direction))),
      })
    : round.surface;
  const square = [
    { ...primary, ideal: primary.surface },
    { ...round, ideal: upright },
  ];
  return {
    point: movePoint(invert(establishDatums(square, motions).pose), upright.point),
    direction,
  };
}

export const runout: Gauge = (task) => {
  const [face] = task.faces;
  const { surface } = face;
  const flat = surface.dimension === 2;
  if (flat ? surface.isFlat : surface.hasCentre)
    unsuited(face, flat ? 'a circle' : 'a cylinder, cone or plane');
  const axis = datumAxis(task);
  const points = polarAbout(axis, face.extracted());
  if (!flat && sine(surface.direction, axis.direction) > ASKEW)
    throw new InputError(`"${face.name}" does not run about the datum axis`);
  const lean = surface.isFlat
    ? Math.PI / 2
    : surface.angle * Math.sign(dot(surface.direction, axis.direction));
  const [cos, sin] = [Math.cos(lean), Math.sin(lean)];
  const along = ({ radius, height }: Polar): number => height * cos + radius * sin;
  const across = ({ radius, height }: Polar): number => radius * cos - height * sin;
  const taper = taperOf(points, along, across);
  const ranges = ringsOf(points, along).map((ring) => {
    const [least, most] = linearRange(ring.map((point) => across(point) - taper * along(point)));
    return most - least;
  });
  return {
    value: Math.max(...ranges),
    note: ranges.length > 1 ? `The worst of ${ranges.length} circles.` : undefined,
  };
};
