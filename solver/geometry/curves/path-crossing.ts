/** Whether two paths that lie on one surface cross. It needs no chart, so seams and poles do not matter. */
import {
  addScaled,
  cross,
  distance,
  dot,
  mean,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import type { DistanceField } from '../surface.ts';
import { distanceToSegment } from './space-curve.ts';

/** A range of a path's points, with the box about them: the least x, y and z, then the greatest. */
export interface PathTree {
  path: Vector[];
  first: number;
  last: number;
  box: number[];
  halves?: [PathTree, PathTree];
}

export function pathTree(path: Vector[], first = 0, last = path.length - 1): PathTree {
  const span = (
    low: number[],
    high: number[],
    otherLow: number[],
    otherHigh: number[],
  ): number[] => [
    Math.min(low[0], otherLow[0]),
    Math.min(low[1], otherLow[1]),
    Math.min(low[2], otherLow[2]),
    Math.max(high[0], otherHigh[0]),
    Math.max(high[1], otherHigh[1]),
    Math.max(high[2], otherHigh[2]),
  ];
  if (last - first <= 1)
    return { path, first, last, box: span(path[first], path[first], path[last], path[last]) };
  const middle = (first + last) >> 1;
  const [a, b] = [pathTree(path, first, middle), pathTree(path, middle, last)];
  return {
    path,
    first,
    last,
    box: span(a.box, a.box.slice(3), b.box, b.box.slice(3)),
    halves: [a, b],
  };
}

function chordsCross(
  a: Vector,
  b: Vector,
  c: Vector,
  d: Vector,
  surface: DistanceField,
  margin: number,
): Vector | undefined {
  if (a === c || a === d || b === c || b === d) return undefined;
  const { normal } = surface.project(mean(distance(a, b) < distance(c, d) ? [a, b] : [c, d]));
  const [first, second, offset] = [subtract(b, a), subtract(d, c), subtract(c, a)];
  const [s, t] = [second, first].map(
    (side) => dot(cross(offset, side), normal) / dot(cross(first, second), normal),
  );
  if (!(s >= 0 && s <= 1 && t >= 0 && t <= 1)) return undefined;
  const place = addScaled(a, first, s);
  return distance(place, addScaled(c, second, t)) < margin ? place : undefined;
}

/**
 * A place where the paths cross, or where one crosses itself if it is given twice. They may leave the
 * surface by up to `margin` together. Paths that end in the same `Vector` do not cross there.
 */
export function crossingOf(
  a: PathTree,
  b: PathTree,
  surface: DistanceField,
  margin: number,
): Vector | undefined {
  for (let axis = 0; axis < 3; axis++)
    if (a.box[axis] > b.box[axis + 3] + margin || b.box[axis] > a.box[axis + 3] + margin)
      return undefined;
  const search = (p: PathTree, q: PathTree): Vector | undefined =>
    crossingOf(p, q, surface, margin);
  if (a === b)
    return (
      a.halves &&
      (search(a.halves[0], a.halves[0]) ?? search(a.halves[1], a.halves[1]) ?? search(...a.halves))
    );
  const [long, short] = a.last - a.first > b.last - b.first ? [a, b] : [b, a];
  if (long.halves) return search(long.halves[0], short) ?? search(long.halves[1], short);
  return chordsCross(
    a.path[a.first],
    a.path[a.last],
    b.path[b.first],
    b.path[b.last],
    surface,
    margin,
  );
}

/** Whether a path comes within `reach` of a point. */
export function comesNear(
  { path, first, last, box, halves }: PathTree,
  point: Vector,
  reach: number,
): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (point[axis] < box[axis] - reach || point[axis] > box[axis + 3] + reach) return false;
  return halves
    ? halves.some((half) => comesNear(half, point, reach))
    : distanceToSegment(path[first], path[last], point) < reach;
}
