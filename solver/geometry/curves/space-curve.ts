/** The geometry of edges: lines, arcs, and polylines for the rest. */
import type { BrepEdge, CircularArc } from '../../../shared/brep.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  mean,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  TURN,
  turnBetween,
  type Vector,
} from '../../../shared/vector.ts';

export type Curve = Omit<BrepEdge, 'vertices' | 'faces'>;

function onArc({ center, direction }: CircularArc, start: Vector, angle: number): Vector {
  const radial = subtract(start, center);
  return addScaled(
    addScaled(center, radial, Math.cos(angle)),
    cross(direction, radial),
    Math.sin(angle),
  );
}

export function lineCurve(start: Vector, end: Vector, slack: number): Curve {
  const points = [start, end];
  return { curve: 'line', points, length: distance(start, end), centroid: mean(points), slack };
}

export function arcCurve(arc: CircularArc, start: Vector, slack: number): Curve {
  const half = arc.sweep / 2;
  const middle = subtract(onArc(arc, start, half), arc.center);
  return {
    curve: 'circle',
    arc,
    points: [start, onArc(arc, start, arc.sweep)],
    length: arc.radius * arc.sweep,
    centroid: addScaled(arc.center, middle, Math.sin(half) / half),
    slack,
  };
}

export function polylineCurve(points: Vector[], slack: number): Curve {
  let length = 0;
  let moment = [0, 0, 0];
  for (let index = 1; index < points.length; index++) {
    const step = distance(points[index - 1], points[index]);
    length += step;
    moment = addScaled(moment, add(points[index - 1], points[index]), step / 2);
  }
  const centroid = length > 0 ? scale(moment, 1 / length) : points[0];
  return { curve: 'spline', points, length, centroid, slack };
}

/** The circle that passes a, b and c in that order. Its numbers are not finite if they are in line. */
export function circleThrough(a: Vector, b: Vector, c: Vector): Omit<CircularArc, 'sweep'> {
  const u = subtract(b, a);
  const v = subtract(c, a);
  const normal = cross(u, v);
  const towards = addScaled(scale(cross(normal, u), dot(v, v)), cross(v, normal), dot(u, u));
  const offset = scale(towards, 1 / (2 * dot(normal, normal)));
  return { center: add(a, offset), direction: normalize(normal), radius: norm(offset) };
}

export function distanceToCircle(circle: Omit<CircularArc, 'sweep'>, point: Vector): number {
  const offset = subtract(point, circle.center);
  const radial = norm(reject(offset, circle.direction)) - circle.radius;
  return Math.hypot(radial, dot(offset, circle.direction));
}

export function distanceToSegment(start: Vector, end: Vector, point: Vector): number {
  const along = subtract(end, start);
  const share = dot(subtract(point, start), along) / (dot(along, along) || 1);
  return distance(point, addScaled(start, along, Math.min(1, Math.max(0, share))));
}

/** The line or arc that these points of a curve lie on, if there is one. */
export function simpleCurveThrough(
  points: Vector[],
  tolerance: number,
  slack: number,
): Curve | undefined {
  const [start, end] = [points[0], points[points.length - 1]];
  const worst = (measure: (point: Vector) => number): number => Math.max(...points.map(measure));
  const offLine = worst((point) => distanceToSegment(start, end, point));
  if (offLine <= tolerance) return lineCurve(start, end, slack + offLine);
  const third = Math.floor(points.length / 3);
  const circle = circleThrough(start, points[third], points[2 * third]);
  const offCircle = worst((point) => distanceToCircle(circle, point));
  if (!(offCircle <= tolerance)) return undefined;
  let sweep = 0;
  for (let index = 1; index < points.length; index++) {
    const [from, to] = [points[index - 1], points[index]].map((point) =>
      subtract(point, circle.center),
    );
    sweep += turnBetween(from, to, circle.direction);
  }
  return sweep > 0 ? arcCurve({ ...circle, sweep }, start, slack + 2 * offCircle) : undefined;
}

/** The point at a length from the start. */
export function pointAlong({ arc, points }: Curve, length: number): Vector {
  if (arc) return onArc(arc, points[0], length / arc.radius);
  let left = length;
  for (let index = 1; index < points.length; index++) {
    const step = distance(points[index - 1], points[index]);
    if (left < step) {
      return addScaled(points[index - 1], subtract(points[index], points[index - 1]), left / step);
    }
    left -= step;
  }
  return points[points.length - 1];
}

/** A curve as a polyline. An arc takes `perTurn` segments for a whole turn. */
export function polylineOf({ arc, points }: Curve, perTurn: number): Vector[] {
  if (!arc) return points;
  const count = Math.max(2, Math.ceil((perTurn * arc.sweep) / TURN));
  return Array.from({ length: count + 1 }, (_, step) =>
    onArc(arc, points[0], (arc.sweep * step) / count),
  );
}

/** Whether a curve comes within `reach` of a point. An arc counts as its whole circle. */
export function passesNear({ arc, points }: Curve, point: Vector, reach: number): boolean {
  if (arc) return distanceToCircle(arc, point) <= reach;
  for (let index = 1; index < points.length; index++) {
    if (distanceToSegment(points[index - 1], points[index], point) <= reach) return true;
  }
  return false;
}
