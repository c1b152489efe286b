/** A bounded line or circular arc. A line is the arc of curvature 0, so one formula serves both. */
import type { Circle, Line } from '../../../shared/geometry.ts';
import { moveDirection, movePoint, reflects, type Isometry } from '../../../shared/isometry.ts';
import type { Vector } from '../../../shared/vector.ts';

export interface Arc {
  /** Its middle. */
  x: number;
  y: number;
  /** The unit tangent there. */
  tangentX: number;
  tangentY: number;
  /** Per millimetre, positive when it bends to the left. */
  curvature: number;
  /** Half its length. */
  half: number;
}

/** The distance from the unbounded curve, positive to its left. */
export function across(arc: Arc, x: number, y: number): number {
  const dx = x - arc.x;
  const dy = y - arc.y;
  const power = 2 * (dy * arc.tangentX - dx * arc.tangentY) - arc.curvature * (dx * dx + dy * dy);
  return power / (1 + Math.sqrt(Math.max(0, 1 - arc.curvature * power)));
}

/** The length along the curve from its middle to the foot of a point. */
export function along(arc: Arc, x: number, y: number): number {
  const { tangentX, tangentY, curvature } = arc;
  const ahead = (x - arc.x) * tangentX + (y - arc.y) * tangentY;
  if (curvature === 0) return ahead;
  const left = (y - arc.y) * tangentX - (x - arc.x) * tangentY;
  return Math.atan2(curvature * ahead, 1 - curvature * left) / curvature;
}

/** The stretch of the same curve between two lengths from the middle. */
export function stretch(arc: Arc, from: number, to: number): Arc {
  const { tangentX, tangentY, curvature } = arc;
  const middle = (from + to) / 2;
  const sin = Math.sin(curvature * middle);
  const cos = Math.cos(curvature * middle);
  const ahead = curvature === 0 ? middle : sin / curvature;
  const left = curvature === 0 ? 0 : (2 * Math.sin((curvature * middle) / 2) ** 2) / curvature;
  return {
    x: arc.x + ahead * tangentX - left * tangentY,
    y: arc.y + ahead * tangentY + left * tangentX,
    tangentX: cos * tangentX - sin * tangentY,
    tangentY: cos * tangentY + sin * tangentX,
    curvature,
    half: Math.min((to - from) / 2, Math.PI / Math.abs(curvature)),
  };
}

/** The position and tangent at a length from the middle. */
export function placeAt(arc: Arc, length: number): Arc {
  return stretch(arc, length, length);
}

export function footOf(arc: Arc, x: number, y: number): Arc {
  return placeAt(arc, along(arc, x, y));
}

export function apart(a: { x: number; y: number }, b: { x: number; y: number }): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function isWhole({ half, curvature }: Arc): boolean {
  return half * Math.abs(curvature) > Math.PI - 1e-9;
}

export function centerOf({ x, y, tangentX, tangentY, curvature }: Arc): Vector {
  return [x - tangentY / curvature, y + tangentX / curvature];
}

export function moveArc(isometry: Isometry, arc: Arc): Arc {
  const [x, y] = movePoint(isometry, [arc.x, arc.y]);
  const [tangentX, tangentY] = moveDirection(isometry, [arc.tangentX, arc.tangentY]);
  const curvature = reflects(isometry) ? -arc.curvature : arc.curvature;
  return { x, y, tangentX, tangentY, curvature, half: arc.half };
}

export function geometryOf(arc: Arc): Line | Circle {
  return arc.curvature === 0
    ? { type: 'line', point: [arc.x, arc.y], direction: [arc.tangentX, arc.tangentY] }
    : { type: 'circle', center: centerOf(arc), radius: 1 / Math.abs(arc.curvature) };
}

/** An arc of no length on a primitive, at the foot of a point. */
export function arcOn(geometry: Line | Circle, x: number, y: number): Arc {
  if (geometry.type === 'line') {
    const { point, direction } = geometry;
    const [tangentX, tangentY] = direction;
    return footOf({ x: point[0], y: point[1], tangentX, tangentY, curvature: 0, half: 0 }, x, y);
  }
  const { center, radius } = geometry;
  const angle = Math.atan2(y - center[1], x - center[0]);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    x: center[0] + radius * cos,
    y: center[1] + radius * sin,
    tangentX: -sin,
    tangentY: cos,
    curvature: 1 / radius,
    half: 0,
  };
}

/** A circle's widest gap is a chance of sampling up to ln n + this many mean gaps, 99 times in 100. */
const CHANCE_GAPS = 4.6;
/** Radians. A wider opening is never put down to sampling. */
const WIDEST_OPENING = 1.7;
/** Nor is one that is this many times the next widest, as it is among evenly spaced points. */
const LONE_GAP = 2.8;

/** The stretch of a curve that some points cover. */
export function spanning(arc: Arc, positions: Float64Array, points: ArrayLike<number>): Arc {
  const lengths = new Float64Array(points.length);
  let [least, most] = [Infinity, -Infinity];
  for (let index = 0; index < points.length; index++) {
    lengths[index] = along(arc, positions[3 * points[index]], positions[3 * points[index] + 1]);
    least = Math.min(least, lengths[index]);
    most = Math.max(most, lengths[index]);
  }
  const turn = (2 * Math.PI) / Math.abs(arc.curvature);
  if (most - least < turn / 2) return stretch(arc, least, most);
  lengths.sort();
  let widest = least + turn - most;
  let second = 0;
  let squares = widest * widest;
  for (let index = 1; index < lengths.length; index++) {
    const gap = lengths[index] - lengths[index - 1];
    squares += gap * gap;
    second = Math.max(second, Math.min(gap, widest));
    if (gap > widest) [widest, least, most] = [gap, lengths[index], lengths[index - 1] + turn];
  }
  // Points in clumps, as a voxel grid's are along an extrusion, count as one for each clump.
  const places = Math.min(points.length, (2 * (turn - widest) ** 2) / (squares - widest * widest));
  const chance = ((Math.log(places) + CHANCE_GAPS) * turn) / places;
  const whole =
    widest <= Math.min(chance, LONE_GAP * second, WIDEST_OPENING / Math.abs(arc.curvature));
  return whole ? stretch(arc, -turn, turn) : stretch(arc, least, most);
}

/** The sum of the squared distances of some points from the unbounded curve. */
export function squaresOff(arc: Arc, positions: Float64Array, points: number[]): number {
  let sum = 0;
  for (const point of points)
    sum += across(arc, positions[3 * point], positions[3 * point + 1]) ** 2;
  return sum;
}
