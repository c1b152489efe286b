/** A bounded line or circular arc. A line is the arc of curvature 0, so one formula serves both. */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { moveDirection, movePoint, reflects, type Isometry } from '../../../shared/isometry.ts';
import { TURN, type Vector } from '../../../shared/vector.ts';
import { linearRange, unrolled } from '../../math/ranges.ts';

export interface Arc {
  /** Its middle. */
  x: number;
  y: number;
  /** The unit tangent there. */
  tangentX: number;
  tangentY: number;
  /** The curvature in 1/mm, positive when the arc bends to the left. */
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

/** The same arc, run the other way. */
export function reversedArc(arc: Arc): Arc {
  return { ...arc, tangentX: -arc.tangentX, tangentY: -arc.tangentY, curvature: -arc.curvature };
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

export function arcGeometry(arc: Arc): PrimitiveGeometry<'line' | 'circle'> {
  return arc.curvature === 0
    ? { type: 'line', point: [arc.x, arc.y], direction: [arc.tangentX, arc.tangentY] }
    : { type: 'circle', center: centerOf(arc), radius: 1 / Math.abs(arc.curvature) };
}

/** An arc of no length on a primitive: at a line's own point, or at a circle's rightmost. */
export function arcOf(geometry: PrimitiveGeometry<'line' | 'circle'>): Arc {
  if (geometry.type === 'line') {
    const { point, direction } = geometry;
    return {
      x: point[0],
      y: point[1],
      tangentX: direction[0],
      tangentY: direction[1],
      curvature: 0,
      half: 0,
    };
  }
  const { center, radius } = geometry;
  return {
    x: center[0] + radius,
    y: center[1],
    tangentX: 0,
    tangentY: 1,
    curvature: 1 / radius,
    half: 0,
  };
}

/** The length of the whole curve, which is infinite for a line. */
export function perimeter({ curvature }: Arc): number {
  return TURN / Math.abs(curvature);
}

export function pointAt(arc: Arc, length: number): Vector {
  const { x, y } = placeAt(arc, length);
  return [x, y];
}

/** `along` for a vector. On a circle, it gives the value within half a turn of `near`. */
export function lengthAlong(arc: Arc, [x, y]: Vector, near = 0): number {
  const length = along(arc, x, y);
  return arc.curvature === 0
    ? length
    : length + perimeter(arc) * Math.round((near - length) / perimeter(arc));
}

export function distanceFromCurve(arc: Arc, [x, y]: Vector): number {
  return Math.abs(across(arc, x, y));
}

/** By chance, the widest gap among n points on a circle is under ln n + this many mean gaps, 99 times in 100. */
const CHANCE_GAPS = 4.6;
/** An opening of more than this many radians is never put down to sampling. */
const WIDEST_OPENING = 1.7;
/** A gap over this many times the next widest is a real opening too, as it is among evenly spaced points. */
const LONE_GAP = 2.8;

/** The stretch of a curve that some points cover. */
export function spanning(arc: Arc, positions: Float64Array, points: ArrayLike<number>): Arc {
  const lengths = new Float64Array(points.length);
  for (let index = 0; index < points.length; index++) {
    lengths[index] = along(arc, positions[3 * points[index]], positions[3 * points[index] + 1]);
  }
  const [from, to] = linearRange(lengths);
  const turn = perimeter(arc);
  if (to - from < turn / 2) return stretch(arc, from, to);

  const sorted = unrolled(lengths, turn);
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const widest = least + turn - most;
  let [second, squares] = [0, 0];
  for (let index = 1; index < sorted.length; index++) {
    second = Math.max(second, sorted[index] - sorted[index - 1]);
    squares += (sorted[index] - sorted[index - 1]) ** 2;
  }
  // Points in clumps, as a voxel grid's are along an extrusion, count as one for each clump.
  const places = Math.min(points.length, (2 * (turn - widest) ** 2) / squares);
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

export function sineBetween(a: Arc, b: Arc): number {
  return a.tangentX * b.tangentY - a.tangentY * b.tangentX;
}

export function cosineBetween(a: Arc, b: Arc): number {
  return a.tangentX * b.tangentX + a.tangentY * b.tangentY;
}
