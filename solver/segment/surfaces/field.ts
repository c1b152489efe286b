/** The points that a segmentation works on, with what is known of each one's surroundings. */
import { quantile } from '../../../shared/statistics.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { neighbourGraph, type NeighbourGraph } from '../../scan/points/neighbours.ts';
import { estimateNormals, type LocalPlanes } from '../../scan/points/normals.ts';
import type { PointTree } from '../../math/point-tree.ts';
import type { Surface } from './surface.ts';

export interface Field extends NeighbourGraph, LocalPlanes {
  count: number;
  positions: Float64Array;
  /** The cosine of the widest angle between a point's normal and its face's. */
  leastCosines: Float32Array;
  /** 1 for a point that looks like an outlier: it may join a face, but none is made of such points. */
  strays: Uint8Array;
  /** The normals are the scan's own, and hold up to the edges. */
  exactNormals: boolean;
}

/** Enough to connect randomly strewn points, and few enough to fit inside a narrow face. */
export const DEGREE_OF_GRAPH = 12;
/** The widest angle where the neighbourhood is flat: half the step of a coarse mesh, and more. */
export const FLAT_ANGLE = 20 * DEGREE;
/** Radians added for each unit of roughness over reach: astride an edge, a normal says little. */
const ANGLE_PER_ROUGHNESS = 5;

/** Roughness over reach. Above this a neighbourhood is a blob, not a surface. */
export const BLOB = 0.22;
/** A point on a surface is the neighbour of about a dozen others, and seldom of so few as this. */
const LONELY = 3;
/** In usual reaches. */
const SPARSE = 2;

function straysOf({ neighbours, reach }: NeighbourGraph, { roughness }: LocalPlanes): Uint8Array {
  const mentions = new Int32Array(reach.length);
  for (let slot = 0; slot < neighbours.length; slot++) mentions[neighbours[slot]]++;
  const stride = 1 + (reach.length >> 9);
  const probes = Array.from(
    { length: Math.ceil(reach.length / stride) },
    (_, at) => reach[at * stride],
  );
  const sparse = SPARSE * quantile(probes, 0.5);
  const strays = new Uint8Array(reach.length);
  for (let point = 0; point < reach.length; point++) {
    const adrift = reach[point] > sparse && roughness[point] > BLOB * reach[point];
    if (adrift || mentions[point] <= LONELY) strays[point] = 1;
  }
  return strays;
}

export function fieldOf(positions: Float64Array, tree?: PointTree): Field {
  const count = positions.length / 3;
  const graph = neighbourGraph(positions, DEGREE_OF_GRAPH, tree);
  const planes = estimateNormals(positions, graph);
  const leastCosines = new Float32Array(count);
  for (let point = 0; point < count; point++) {
    const angle = FLAT_ANGLE + (ANGLE_PER_ROUGHNESS * planes.roughness[point]) / graph.reach[point];
    leastCosines[point] = angle < Math.PI / 2 ? Math.cos(angle) : 0;
  }
  return {
    count,
    positions,
    ...graph,
    ...planes,
    leastCosines,
    strays: straysOf(graph, planes),
    exactNormals: false,
  };
}

export function positionsAt(positions: Float64Array, points: ArrayLike<number>): Float64Array {
  const chosen = new Float64Array(3 * points.length);
  for (let index = 0; index < points.length; index++) {
    chosen[3 * index] = positions[3 * points[index]];
    chosen[3 * index + 1] = positions[3 * points[index] + 1];
    chosen[3 * index + 2] = positions[3 * points[index] + 2];
  }
  return chosen;
}

/** Between a point's normal and the one that the surface measured last, whatever their senses. */
export function cosineAt({ normals }: Field, point: number, surface: Surface): number {
  const cosine =
    normals[3 * point] * surface.normalX +
    normals[3 * point + 1] * surface.normalY +
    normals[3 * point + 2] * surface.normalZ;
  return Math.abs(cosine);
}

/** Whether a point's normal allows the normal that the surface measured last. */
export function facesAlike(field: Field, point: number, surface: Surface): boolean {
  return cosineAt(field, point, surface) >= field.leastCosines[point];
}

/** A disc that reaches the k-th of randomly strewn neighbours has k points' area on average. */
export function areaAt({ reach, degree }: Field, point: number): number {
  return (Math.PI * reach[point] ** 2) / Math.max(degree, 1);
}

/** About the `count` points nearest to a seed, itself first, among those that `allowed` passes. */
export function patchAround(
  { positions, neighbours, degree }: Field,
  seed: number,
  count: number,
  allowed: (point: number) => boolean,
): number[] {
  const found = new Set([seed]);
  for (const point of found) {
    if (found.size >= 1.5 * count) break;
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      if (allowed(neighbours[slot])) found.add(neighbours[slot]);
    }
  }
  const away = (point: number): number =>
    (positions[3 * point] - positions[3 * seed]) ** 2 +
    (positions[3 * point + 1] - positions[3 * seed + 1]) ** 2 +
    (positions[3 * point + 2] - positions[3 * seed + 2]) ** 2;
  return [...found].sort((a, b) => away(a) - away(b)).slice(0, count);
}
