/** Parallelism and perpendicularity: the narrowest zone whose direction the datums fix. */
import { InputError } from '../../../shared/errors.ts';
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  reject,
  sine,
  subtract,
  UP,
  vectorsOf,
  type Vector,
} from '../../../shared/vector.ts';
import { angleOfShapes } from '../../fit/constraints/orientation.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { minimax } from '../../math/minimax.ts';
import { rangeAlong } from '../../math/ranges.ts';
import { distancesFrom } from '../faces/own-faces.ts';
import { axisEnds, unsuited, type Feature, type Gauge } from './feature.ts';

/** A face that is more than this many degrees from the stated direction was not meant to have it. */
const FARTHEST = 20;
const FARTHEST_SINE = Math.sin((FARTHEST * Math.PI) / 180);

function widthAlong(points: Vector[], direction: Vector): number {
  const [from, to] = rangeAlong(points, direction);
  return to - from;
}

/** Two planes with this normal hold a flat face; a cylinder along this direction holds an axis. */
function zoneAlong(face: Feature, direction: Vector): number {
  if (face.surface.isFlat) return widthAlong(vectorsOf(face.extracted()), direction);
  const [first, last] = axisEnds(face);
  return norm(reject(subtract(last, first), direction));
}

/** The narrowest pair of planes that may turn about the direction `about`, which lies in them. */
function turningZone(face: Feature, about: Vector): number {
  const { surface, spread } = face;
  const positions = face.extracted();
  const half = minimax({
    start: makePlane(surface.point, normalize(reject(surface.direction, about))),
    freedom: 2,
    plus: ({ point, direction }, [shift, turn]) =>
      makePlane(
        addScaled(point, direction, shift),
        normalize(addScaled(direction, cross(about, direction), turn / spread)),
      ),
    residuals: (plane) => distancesFrom(plane, positions),
  });
  return 2 * half;
}

/** The face's direction, where it lies across the primary datum's and a later datum fixes the turn about that. */
function fixedAcross(face: Feature, primary: Vector, later: Feature[]): Vector | undefined {
  const secondary = later.find(({ surface }) => sine(surface.direction, primary) > FARTHEST_SINE);
  if (!secondary) return undefined;
  const first = normalize(reject(secondary.surface.direction, primary));
  const fixed = [first, cross(primary, first)].find(
    (direction) => sine(direction, face.surface.direction) < FARTHEST_SINE,
  );
  if (fixed) return fixed;
  throw new InputError(
    `"${face.name}" is neither parallel nor perpendicular to the datum "${secondary.name}"`,
  );
}

function orientation(degrees: 0 | 90): Gauge {
  return ({ faces: [face], datums }) => {
    for (const each of [face, ...datums])
      if (each.surface.locus === 'centre') unsuited(each, 'lines, planes or faces with an axis');
    const [{ surface }, [primary, ...later]] = [face, datums];
    const apart = angleOfShapes(surface, primary.surface);
    if (Math.abs(apart - degrees) > FARTHEST) {
      throw new InputError(
        `"${face.name}" is at ${apart.toFixed(1)}° to the datum "${primary.name}", not near ${degrees}°`,
      );
    }
    const { direction } = primary.surface;
    if (Math.abs(dot(direction, surface.direction)) > Math.SQRT1_2)
      return { value: zoneAlong(face, direction) };
    const fixed =
      surface.dimension === 2 ? cross(UP, direction) : fixedAcross(face, direction, later);
    if (fixed) return { value: zoneAlong(face, fixed) };
    return {
      value: surface.isFlat ? turningZone(face, direction) : widthAlong(axisEnds(face), direction),
    };
  };
}

export const parallelism = orientation(0);
export const perpendicularity = orientation(90);
