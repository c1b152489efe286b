/** Bounded pieces of each primitive, to draw points from. Angles are in degrees. */
import type { PrimitiveGeometry } from '../../shared/geometry.ts';
import {
  addScaled,
  basisAcross,
  cross,
  DEGREE,
  normalize,
  scale,
  subtract,
  type Vector,
} from '../../shared/vector.ts';

export interface Patch {
  geometry: PrimitiveGeometry;
  /** The point at (u, v), each from 0 to 1. A curve reads only u. */
  at(u: number, v: number): Vector;
}

export type Range = [from: number, to: number];

export const FULL_TURN: Range = [0, 360];

export function within([from, to]: Range, fraction: number): number {
  return from + (to - from) * fraction;
}

/** The unit vector across an axis at an angle, measured from the first of `basisAcross`. */
export function spokes(direction: Vector): (degrees: number) => Vector {
  const [u, v] = basisAcross(direction);
  return (degrees) =>
    addScaled(scale(u, Math.cos(degrees * DEGREE)), v, Math.sin(degrees * DEGREE));
}

export function heading(degrees: number): Vector {
  return [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
}

export function linePatch(from: Vector, to: Vector): Patch {
  const span = subtract(to, from);
  return {
    geometry: { type: 'line', point: addScaled(from, span, 0.5), direction: normalize(span) },
    at: (u) => addScaled(from, span, u),
  };
}

export function arcPatch(center: Vector, radius: number, around = FULL_TURN): Patch {
  return {
    geometry: { type: 'circle', center, radius },
    at: (u) => addScaled(center, heading(within(around, u)), radius),
  };
}

/** A parallelogram. */
export function planePatch(corner: Vector, first: Vector, second: Vector): Patch {
  const at = (u: number, v: number): Vector => addScaled(addScaled(corner, first, u), second, v);
  return {
    geometry: { type: 'plane', point: at(0.5, 0.5), normal: normalize(cross(first, second)) },
    at,
  };
}

export function cylinderPatch(
  point: Vector,
  direction: Vector,
  radius: number,
  along: Range,
  around = FULL_TURN,
): Patch {
  const spoke = spokes(direction);
  return {
    geometry: { type: 'cylinder', point, direction, radius },
    at: (u, v) =>
      addScaled(addScaled(point, direction, within(along, v)), spoke(within(around, u)), radius),
  };
}

/** A straight run, or a bend that turns to the left by `turn` degrees. */
export type Stroke = { length: number } | { radius: number; turn: number };

/** Lines and arcs, each tangent to the one before it. */
export function smoothPath(start: Vector, startHeading: number, strokes: Stroke[]): Patch[] {
  let point = start;
  let course = startHeading;
  return strokes.map((stroke) => {
    let patch: Patch;
    if ('length' in stroke) {
      patch = linePatch(point, addScaled(point, heading(course), stroke.length));
    } else {
      const inward = course + 90 * Math.sign(stroke.turn);
      const center = addScaled(point, heading(inward), stroke.radius);
      patch = arcPatch(center, stroke.radius, [inward + 180, inward + 180 + stroke.turn]);
      course += stroke.turn;
    }
    point = patch.at(1, 0);
    return patch;
  });
}
