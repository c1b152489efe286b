/** Pieces of the primitives that no bundled example draws. Angles are in degrees. */
import {
  FULL_TURN,
  heading,
  spokes,
  within,
  type Patch,
  type Range,
} from '../../resources/examples/patches.ts';
import { add, addScaled, DEGREE, scale, type Vector } from '../../shared/vector.ts';

/** `along` is the zone's extent in z, in radii. */
export function spherePatch(center: Vector, radius: number, along: Range = [-1, 1]): Patch {
  return {
    geometry: { type: 'sphere', center, radius },
    at: (u, v) => {
      const z = within(along, v);
      return addScaled(center, [...scale(heading(360 * u), Math.sqrt(1 - z * z)), z], radius);
    },
  };
}

export function conePatch(
  apex: Vector,
  direction: Vector,
  halfAngle: number,
  along: Range,
  around = FULL_TURN,
): Patch {
  const spoke = spokes(direction);
  const slope = Math.tan(halfAngle * DEGREE);
  return {
    geometry: { type: 'cone', apex, direction, halfAngle },
    at: (u, v) =>
      addScaled(apex, addScaled(direction, spoke(within(around, u)), slope), within(along, v)),
  };
}

/** `tube` runs from the outer equator (0) over the side that `direction` points to (90). */
export function torusPatch(
  center: Vector,
  direction: Vector,
  majorRadius: number,
  minorRadius: number,
  tube = FULL_TURN,
  around = FULL_TURN,
): Patch {
  const spoke = spokes(direction);
  return {
    geometry: { type: 'torus', center, direction, majorRadius, minorRadius },
    at: (u, v) => {
      const [outward, upward] = scale(heading(within(tube, v)), minorRadius);
      const radial = scale(spoke(within(around, u)), majorRadius + outward);
      return add(addScaled(center, direction, upward), radial);
    },
  };
}
