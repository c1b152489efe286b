/**
 * The boundary of points in a plane, with its holes and notches: an alpha shape. A Delaunay
 * triangle belongs to it unless its circumcircle is too large for chance to have left it empty.
 */
import Delaunator from 'delaunator';
import simplify from 'simplify-js';
import type { Vector } from '../../shared/vector.ts';
import { encloses, polygonArea } from './polygon.ts';

/** The outer loop runs counter-clockwise, and holes clockwise. */
export interface Area {
  outer: Vector[];
  holes: Vector[][];
}

export interface Boundary {
  areas: Area[];
  /** The radius of the smallest hole or notch that can be told from a gap between points, in mm. */
  resolution: number;
}

/** A boundary needs this many points. With fewer, a notch cannot be told from a gap between them. */
const FEWEST_POINTS = 60;
/** Among randomly scattered points, the median circumcircle has the area of this many points. */
const MEDIAN_ROOM = 1.68;
/** An empty circle with the area of ln n + this many points appears by chance once in some hundred faces. */
const SPARE_ROOM = 9;
/** An area that is less than this share of the whole consists of outliers. */
const LEAST_SHARE = 0.005;
/** A boundary that leaves out more than this share of the points has broken up, as a thin strip's does. */
const MOST_LOST = 0.1;

const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

function circumradii(triangles: Uint32Array, u: Float64Array, v: Float64Array): Float64Array {
  return new Float64Array(triangles.length / 3).map((_, index) => {
    const [a, b, c] = [triangles[3 * index], triangles[3 * index + 1], triangles[3 * index + 2]];
    const [bu, bv, cu, cv] = [u[b] - u[a], v[b] - v[a], u[c] - u[a], v[c] - v[a]];
    const sides = (bu * bu + bv * bv) * (cu * cu + cv * cv) * ((bu - cu) ** 2 + (bv - cv) ** 2);
    return Math.sqrt(sides) / Math.abs(2 * (bu * cv - bv * cu)) || Infinity;
  });
}

/** Maps each boundary point to the next. Where two loops would touch, the triangles there are removed. */
function successors(
  { triangles, halfedges }: Delaunator<Float64Array>,
  kept: Uint8Array,
): Map<number, number> {
  const isKept = (edge: number): boolean => edge >= 0 && kept[Math.floor(edge / 3)] === 1;
  for (;;) {
    const next = new Map<number, number>();
    const pinched = new Set<number>();
    for (let edge = 0; edge < triangles.length; edge++) {
      if (!isKept(edge) || isKept(halfedges[edge])) continue;
      // Delaunator's triangles run clockwise.
      const from = triangles[nextEdge(edge)];
      if (next.has(from)) pinched.add(from);
      next.set(from, triangles[edge]);
    }
    if (pinched.size === 0) return next;
    triangles.forEach((point, edge) => {
      if (pinched.has(point)) kept[Math.floor(edge / 3)] = 0;
    });
  }
}

/** The boundary of the points (u, v). Undefined if they are too few, or too nearly in a line. */
export function traceBoundary(u: Float64Array, v: Float64Array): Boundary | undefined {
  if (u.length < FEWEST_POINTS) return undefined;
  const mesh = new Delaunator(
    new Float64Array(2 * u.length).map((_, at) => (at % 2 ? v : u)[at >> 1]),
  );
  if (mesh.triangles.length === 0) return undefined;
  const radii = circumradii(mesh.triangles, u, v);
  const median = radii.toSorted()[radii.length >> 1];
  const resolution = median * Math.sqrt((Math.log(u.length) + SPARE_ROOM) / MEDIAN_ROOM);
  const kept = new Uint8Array(radii.length).map((_, index) => Number(radii[index] <= resolution));
  const next = successors(mesh, kept);
  const used = new Uint8Array(u.length);
  mesh.triangles.forEach((point, edge) => (used[point] |= kept[Math.floor(edge / 3)]));
  const present = new Uint8Array(u.length);
  for (const point of mesh.triangles) present[point] = 1;
  const count = (flags: Uint8Array): number => flags.reduce((sum, flag) => sum + flag, 0);
  if (count(used) < (1 - MOST_LOST) * count(present)) return undefined;

  const loops: { corners: Vector[]; area: number }[] = [];
  for (const first of next.keys()) {
    const corners: Vector[] = [];
    for (let point = first; next.has(point);) {
      corners.push([u[point], v[point]]);
      const following = next.get(point)!;
      next.delete(point);
      point = following;
    }
    loops.push({ corners, area: polygonArea(corners) });
  }
  const total = loops.reduce((sum, { area }) => sum + area, 0);
  const areas = loops
    .filter(({ area }) => area > LEAST_SHARE * total)
    .sort((a, b) => b.area - a.area)
    .map(({ corners }): Area => ({ outer: corners, holes: [] }));
  for (const { corners, area } of loops) {
    if (area < 0) areas.findLast(({ outer }) => encloses(outer, corners[0]))?.holes.push(corners);
  }
  return areas.length > 0 ? { areas, resolution } : undefined;
}

/** A loop without the corners that lie within `tolerance` mm of a straight side. */
export function simplifyLoop(corners: Vector[], tolerance: number): Vector[] {
  const points = [...corners, corners[0]].map(([x, y]) => ({ x, y }));
  const simple = simplify(points, tolerance, true).slice(1);
  return simple.length < 3 ? corners : simple.map(({ x, y }) => [x, y]);
}
