/** The convex outline of points in a plane. */
import { cross, distance, normalize, subtract, type Vector } from '../../shared/vector.ts';
import { linearRange, rangeAlong } from '../math/ranges.ts';
import { distanceToSegment } from './curves/space-curve.ts';

/** Points are binned into this many strips. Only the two outermost of each are tried as corners. */
const STRIPS = 128;
/** An outline that fills this share of a rectangle is that rectangle. A disc fills 0.79. */
const RECTANGLE_FILL = 0.9;

function outermost(along: Float64Array, across: Float64Array): number[] {
  const [from, to] = linearRange(along);
  const perLength = (STRIPS - 1) / (to - from || 1);
  const lows = new Int32Array(STRIPS).fill(-1);
  const highs = new Int32Array(STRIPS).fill(-1);
  for (let index = 0; index < along.length; index++) {
    const strip = Math.floor((along[index] - from) * perLength);
    if (lows[strip] < 0 || across[index] < across[lows[strip]]) lows[strip] = index;
    if (highs[strip] < 0 || across[index] > across[highs[strip]]) highs[strip] = index;
  }
  return [...lows, ...highs].filter((index) => index >= 0);
}

/** The convex hull, by Andrew's monotone chain. */
export function convexHull(points: Vector[]): Vector[] {
  const half = (ordered: Vector[]): Vector[] => {
    const chain: Vector[] = [];
    for (const point of ordered) {
      while (chain.length > 1) {
        const [a, b] = chain.slice(-2);
        if (cross(subtract(b, a), subtract(point, a))[2] > 0) break;
        chain.pop();
      }
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.length < 2 ? sorted : [...half(sorted), ...half(sorted.toReversed())];
}

/** Positive for corners that run counter-clockwise. */
export function polygonArea(corners: Vector[]): number {
  const spokes = corners.map((corner) => subtract(corner, corners[0]));
  return spokes.slice(1).reduce((sum, spoke, index) => sum + cross(spokes[index], spoke)[2] / 2, 0);
}

export function encloses(corners: Vector[], [x, y]: Vector): boolean {
  let inside = false;
  corners.forEach(([ax, ay], index) => {
    const [bx, by] = corners[(index + 1) % corners.length];
    if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside;
  });
  return inside;
}

/** The distance from a point to the nearest side of a polygon. */
export function distanceToSides(corners: Vector[], point: Vector): number {
  const toSide = (start: Vector, index: number): number =>
    distanceToSegment(start, corners[(index + 1) % corners.length], point);
  return corners.reduce((least, start, index) => Math.min(least, toSide(start, index)), Infinity);
}

function rectangleAlong(hull: Vector[], [x, y]: Vector): Vector[] {
  const [left, right] = rangeAlong(hull, [x, y]);
  const [low, high] = rangeAlong(hull, [-y, x]);
  const corner = (u: number, v: number): Vector => [u * x - v * y, u * y + v * x];
  return [corner(left, low), corner(right, low), corner(right, high), corner(left, high)];
}

/** The smallest enclosing rectangle if the points fill it, else their hull. It runs counter-clockwise. */
export function convexOutline(u: Float64Array, v: Float64Array): Vector[] {
  const candidates = new Set([...outermost(u, v), ...outermost(v, u)]);
  const hull = convexHull([...candidates].map((index) => [u[index], v[index]]));
  if (hull.length < 3) return hull;
  const rectangle = hull
    .map((corner, index) => [corner, hull[(index + 1) % hull.length]])
    .filter(([a, b]) => distance(a, b) > 0)
    .map(([a, b]) => rectangleAlong(hull, normalize(subtract(b, a))))
    .reduce((best, next) => (polygonArea(next) < polygonArea(best) ? next : best));
  return polygonArea(hull) >= RECTANGLE_FILL * polygonArea(rectangle) ? rectangle : hull;
}
