/** Lines and circles by arc length: along a line from its point, counter-clockwise from +x. */
import type { Circle, Line } from '../../../shared/geometry.ts';
import { addScaled, cross, distance, dot, subtract, type Vector } from '../../../shared/vector.ts';
import { TURN } from '../../math/ranges.ts';

export type Curve = Line | Circle;

const leftOf = ([x, y]: Vector): Vector => [-y, x];

/** Infinite for a line. */
export function perimeter(curve: Curve): number {
  return curve.type === 'line' ? Infinity : TURN * curve.radius;
}

export function pointAt(curve: Curve, along: number): Vector {
  if (curve.type === 'line') return addScaled(curve.point, curve.direction, along);
  const angle = along / curve.radius;
  return addScaled(curve.center, [Math.cos(angle), Math.sin(angle)], curve.radius);
}

export function tangentAt(curve: Curve, along: number): Vector {
  if (curve.type === 'line') return curve.direction;
  return [-Math.sin(along / curve.radius), Math.cos(along / curve.radius)];
}

/** Where the foot of a point is. On a circle, the value within half a turn of `near`. */
export function lengthAlong(curve: Curve, point: Vector, near = 0): number {
  if (curve.type === 'line') return dot(subtract(point, curve.point), curve.direction);
  const along = curve.radius * Math.atan2(point[1] - curve.center[1], point[0] - curve.center[0]);
  return along + perimeter(curve) * Math.round((near - along) / perimeter(curve));
}

export function distanceTo(curve: Curve, point: Vector): number {
  return curve.type === 'line'
    ? Math.abs(cross(curve.direction, subtract(point, curve.point))[2])
    : Math.abs(distance(point, curve.center) - curve.radius);
}

/** Where two curves come closest to being tangent. */
export interface Touch {
  /** On the line if there is one, which so keeps its direction; else midway. */
  point: Vector;
  /** By how much the curves miss or overlap there. */
  gap: number;
  /** At a distance s from the point, the curves are s² / (2 · radius) apart. */
  radius: number;
}

export interface Meeting {
  crossings: Vector[];
  touch?: Touch;
}

function eitherSide(middle: Vector, direction: Vector, squared: number): Vector[] {
  if (squared < 0) return [];
  return [1, -1].map((side) => addScaled(middle, direction, side * Math.sqrt(squared)));
}

function meetLines(a: Line, b: Line): Meeting {
  const sine = cross(a.direction, b.direction)[2];
  if (sine === 0) return { crossings: [] };
  return { crossings: [pointAt(a, cross(subtract(b.point, a.point), b.direction)[2] / sine)] };
}

function meetLineAndCircle(line: Line, { center, radius }: Circle): Meeting {
  const foot = pointAt(line, lengthAlong(line, center));
  const height = distance(foot, center);
  return {
    crossings: eitherSide(foot, line.direction, (radius - height) * (radius + height)),
    touch: { point: foot, gap: Math.abs(height - radius), radius },
  };
}

function meetCircles(a: Circle, b: Circle): Meeting {
  if (a.radius < b.radius) return meetCircles(b, a);
  const apart = distance(a.center, b.center);
  if (apart === 0) return { crossings: [] };
  const towards = subtract(b.center, a.center).map((component) => component / apart);
  const chord = (apart + ((a.radius - b.radius) * (a.radius + b.radius)) / apart) / 2;
  // The smaller circle touches from outside (1) or inside (−1).
  const side = apart > a.radius ? 1 : -1;
  const reached = apart - side * b.radius;
  return {
    crossings: eitherSide(
      addScaled(a.center, towards, chord),
      leftOf(towards),
      (a.radius - chord) * (a.radius + chord),
    ),
    touch: {
      point: addScaled(a.center, towards, (a.radius + reached) / 2),
      gap: Math.abs(reached - a.radius),
      radius: 1 / (1 / b.radius + side / a.radius),
    },
  };
}

export function meet(a: Curve, b: Curve): Meeting {
  if (a.type === 'line') return b.type === 'line' ? meetLines(a, b) : meetLineAndCircle(a, b);
  return b.type === 'line' ? meetLineAndCircle(b, a) : meetCircles(a, b);
}
