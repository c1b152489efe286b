/** The points that a segmentation works on, with what is known of each one's surroundings. */
import { median } from '../../../shared/statistics.ts';
import { DEGREE } from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import { randomIndices } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { neighbourGraph, type NeighbourGraph } from '../../scan/points/neighbours.ts';
import { estimateNormals, type LocalPlanes } from '../../scan/points/normals.ts';
import { spacingOf } from '../../scan/points/scale.ts';

export interface PointGraph extends NeighbourGraph, LocalPlanes {
  count: number;
  positions: Float64Array;
  tree: PointTree;
  /** The cosine of the widest angle between a point's normal and its face's. */
  leastCosines: Float32Array;
  /** 1 for a point that looks like an outlier: it may join a face, but none is made of such points. */
  outliers: Uint8Array;
  /** Whether the normals are the scan's own, and whether they then hold right up to the edges, as a triangle's do. */
  ownNormals: boolean;
  exactNormals: boolean;
  /** How sharply the scan bends at each point, in radians a millimetre. It is 0 unless the normals are its own. */
  curvatures: Float32Array;
  /** The side of the square that one point usually covers. */
  spacing: number;
  /** Room for a search to mark the points. It is left all 0. */
  visits: Uint8Array;
}

/** Each point has this many neighbours: enough to connect random points, few enough for a narrow face. */
export const DEGREE_OF_GRAPH = 12;
/** The widest angle between a point's normal and its face's where it is flat: over half a coarse mesh's step. */
export const FLAT_ANGLE = 20 * DEGREE;
/** That angle widens by this many radians times roughness over radius: on an edge, a normal says little. */
const ANGLE_PER_ROUGHNESS = 5;

/** A neighbourhood whose roughness is over this share of its radius is a blob, not a surface. */
export const BLOB = 0.22;
/** A point that is the neighbour of at most this many others is an outlier. The usual count is a dozen. */
const LONELY = 3;
/** A point is isolated if its neighbours lie this many times farther off than is usual. */
const SPARSE = 2;

function outliersOf({ neighbours, reach }: NeighbourGraph, { roughness }: LocalPlanes): Uint8Array {
  const mentions = new Int32Array(reach.length);
  for (let slot = 0; slot < neighbours.length; slot++) mentions[neighbours[slot]]++;
  const sparse =
    SPARSE * median(Float64Array.from(randomIndices(reach.length, 512), (point) => reach[point]));
  const outliers = new Uint8Array(reach.length);
  for (let point = 0; point < reach.length; point++) {
    const adrift = reach[point] > sparse && roughness[point] > BLOB * reach[point];
    if (adrift || mentions[point] <= LONELY) outliers[point] = 1;
  }
  return outliers;
}

export function graphOf(positions: Float64Array, tree = new PointTree(positions)): PointGraph {
  const count = positions.length / 3;
  const nearest = neighbourGraph(positions, DEGREE_OF_GRAPH, tree);
  const planes = estimateNormals(positions, nearest);
  const leastCosines = new Float32Array(count);
  for (let point = 0; point < count; point++) {
    const angle =
      FLAT_ANGLE + (ANGLE_PER_ROUGHNESS * planes.roughness[point]) / nearest.reach[point];
    leastCosines[point] = angle < Math.PI / 2 ? Math.cos(angle) : 0;
  }
  return {
    count,
    positions,
    tree,
    ...nearest,
    ...planes,
    leastCosines,
    outliers: outliersOf(nearest, planes),
    ownNormals: false,
    exactNormals: false,
    curvatures: new Float32Array(count),
    spacing: spacingOf(tree, 3),
    visits: new Uint8Array(count),
  };
}

/** The cosine between a point's normal and the one that the surface measured last, whatever their senses. */
export function cosineAt({ normals }: PointGraph, point: number, surface: Surface): number {
  const cosine =
    normals[3 * point] * surface.normalX +
    normals[3 * point + 1] * surface.normalY +
    normals[3 * point + 2] * surface.normalZ;
  return Math.abs(cosine);
}

/** Whether a point's normal allows the normal that the surface measured last. */
export function facesAlike(graph: PointGraph, point: number, surface: Surface): boolean {
  return cosineAt(graph, point, surface) >= graph.leastCosines[point];
}

/** The area of one point. The disc out to the k-th of random neighbours has k points' area on average. */
function areaAt({ reach, degree }: PointGraph, point: number): number {
  return (Math.PI * reach[point] ** 2) / Math.max(degree, 1);
}

export function areaOf(graph: PointGraph, points: number[]): number {
  return sumOf(points, (point) => areaAt(graph, point));
}

/** About the `count` points nearest to a seed, itself first, among those that `allowed` passes. */
export function patchAround(
  { positions, neighbours, degree }: PointGraph,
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
