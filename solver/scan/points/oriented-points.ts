/**
 * A fitted scan's points with outward normals. Those of a face are moved onto it, so they are free of
 * noise. Unassigned points count where they form a surface of their own, and are left out elsewhere.
 */
import { pointCount, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { dot, normalize, scale, vectorAt } from '../../../shared/vector.ts';
import type { FaceSurface } from '../../geometry/surfaces/patch.ts';
import { PointTree } from '../../math/point-tree.ts';
import { indicesWhere, pick, randomIndices } from '../../math/sampling.ts';
import { neighbourGraph, neighboursOf, type NeighbourGraph } from './neighbours.ts';
import { localPlane } from './normals.ts';
import { agreement, outwardSigns, SMOOTH, type GroupedPoints } from './orientation.ts';
import { extentOf, spacingOf, type Scale } from './scale.ts';

/** One side of a fitted surface. `sense` is 1 if the surface's own normal points out of the material. */
export interface Sheet {
  /** Absent for a face that the model does not have. */
  label?: number;
  surface: FaceSurface;
  sense: number;
}

/** In place of a sheet's index: scanned, but on no fitted surface. */
export const FREE = -1;

export interface OrientedPoints {
  positions: Float64Array;
  normals: Float64Array;
  tree: PointTree;
  sheets: Sheet[];
  /** Each point's index in `sheets`, or `FREE`. */
  sheetOf: Int32Array;
  /** 1 for a point whose neighbours all lie on its own sheet. */
  interior: Uint8Array;
  scale: Scale;
}

/** More points than this add time, and no face that the fit has. */
const MOST_POINTS = 1_000_000;
const NEIGHBOURS = 10;
/** Unassigned points are oriented in patches of at most this many, so that an error stays local. */
const PATCH_POINTS = 100;
/** An unassigned point whose neighbours lie this many times farther off than is usual is an outlier. */
const SPARSEST = 3;
/** A point's own normal belies its surface below this cosine. */
const BELIED = 0.7;
/** Exact points are given this share of the part's size as noise, which the kernel can still resolve. */
const LEAST_NOISE = 1e-5;

/**
 * Moves the labelled points onto their surfaces, and makes a group of each connected piece of a label.
 * A point whose given normal belies its surface is left out, and the two sides of a surface stay apart.
 */
function groupLabelled(
  points: GroupedPoints,
  graph: NeighbourGraph,
  surfaces: (FaceSurface | undefined)[],
  { spacing }: Scale,
  given?: Float64Array,
): void {
  const { positions, normals, groups } = points;
  const { degree, neighbours } = graph;
  const sides = new Int8Array(groups.length);
  surfaces.forEach((surface, point) => {
    if (!surface) return;
    const distance = surface.measureAt(positions, point);
    const normal = [surface.normalX, surface.normalY, surface.normalZ];
    const own = given && normalize(vectorAt(given, point));
    const cosine = own?.some(Boolean) ? dot(own, normal) : 1;
    if (Math.abs(cosine) < BELIED) return;
    sides[point] = Math.sign(cosine);
    // To move the points of a rough face would tear it from its neighbours.
    if (own?.some(Boolean) && Math.abs(distance) > spacing / 2)
      return normals.set(scale(own, sides[point]), 3 * point);
    for (let axis = 0; axis < 3; axis++) {
      normals[3 * point + axis] = normal[axis];
      positions[3 * point + axis] -= distance * normal[axis];
    }
  });
  const pieces = new DisjointSets(groups.length);
  for (let point = 0; point < groups.length; point++) {
    for (let slot = point * degree; sides[point] && slot < (point + 1) * degree; slot++) {
      const other = neighbours[slot];
      if (surfaces[other] === surfaces[point] && sides[other] === sides[point])
        pieces.join(point, other);
    }
  }
  const sizes = new Int32Array(groups.length);
  sides.forEach((_, point) => sizes[pieces.find(point)]++);
  sides.forEach((_, point) => {
    const first = pieces.find(point);
    if (sizes[first] > 2) groups[point] = first === point ? points.groupCount++ : groups[first];
  });
}

/** Gives normals to the points that lie among other unassigned ones, and groups them in smooth patches. */
function groupUnassigned(
  points: GroupedPoints,
  graph: NeighbourGraph,
  { spacing, noise }: Scale,
  given: Float64Array | undefined,
  keepsStrips: boolean,
): void {
  const { positions, normals, groups } = points;
  const widest = SPARSEST * spacing * Math.sqrt(NEIGHBOURS / Math.PI);
  const free = indicesWhere(groups.length, (point) => {
    if (groups[point] >= 0 || graph.reach[point] > widest) return false;
    return (
      keepsStrips ||
      neighboursOf(graph, point).filter((other) => groups[other] < 0).length > 0.7 * graph.degree
    );
  });
  const waiting = new Uint8Array(groups.length);
  for (const point of free) {
    const own = given?.subarray(3 * point, 3 * point + 3);
    normals.set(
      own?.some(Boolean)
        ? own
        : localPlane(positions, [point, ...neighboursOf(graph, point)]).normal,
      3 * point,
    );
    waiting[point] = 1;
  }
  for (const seed of free) {
    if (!waiting[seed]) continue;
    const patch = [seed];
    waiting[seed] = 0;
    for (let rank = 0; rank < patch.length && patch.length < PATCH_POINTS; rank++) {
      for (const other of neighboursOf(graph, patch[rank])) {
        if (!waiting[other] || !agreement(points, patch[rank], other, noise)) continue;
        const cosine = dot(vectorAt(normals, patch[rank]), vectorAt(normals, other));
        if (Math.abs(cosine) < SMOOTH) continue;
        if (cosine < 0) normals.set(scale(vectorAt(normals, other), -1), 3 * other);
        waiting[other] = 0;
        patch.push(other);
      }
    }
    if (patch.length <= 2) continue;
    for (const point of patch) groups[point] = points.groupCount;
    points.groupCount++;
  }
}

/** With `keepsStrips`, unassigned points count even in narrow strips between faces. */
export function orientPoints(
  cloud: Cloud,
  labels: Labels,
  byLabel: Map<number, FaceSurface>,
  rms: number,
  keepsStrips = false,
): OrientedPoints {
  const chosen = randomIndices(pointCount(cloud), MOST_POINTS);
  const scanned = new PointTree(pick(cloud.positions, chosen));
  const sources = scanned.renumber().map((rank) => chosen[rank]);
  const { size } = extentOf(scanned.sorted);
  const measured = {
    size,
    spacing: spacingOf(scanned, 3),
    noise: Math.max(rms, LEAST_NOISE * size),
  };
  const graph = neighbourGraph(scanned.sorted, NEIGHBOURS, scanned);
  const given = cloud.normals && pick(cloud.normals, sources);
  const points: GroupedPoints = {
    positions: scanned.sorted,
    normals: new Float32Array(3 * sources.length),
    groups: new Int32Array(sources.length).fill(-1),
    groupCount: 0,
  };
  groupLabelled(
    points,
    graph,
    Array.from(sources, (source) => byLabel.get(labels[source])),
    measured,
    given,
  );
  const labelledGroups = points.groupCount;
  groupUnassigned(points, graph, measured, given, keepsStrips);
  const signs = outwardSigns(points, graph, measured, given);

  const { groups } = points;
  const sheets: Sheet[] = [];
  const known = new Map<number, number>();
  const sheetOf = groups.map((group, point) => {
    if (group < 0 || group >= labelledGroups) return FREE;
    const [label, sense] = [labels[sources[point]], signs[group]];
    const key = 2 * label + (sense > 0 ? 0 : 1);
    if (!known.has(key))
      known.set(key, sheets.push({ label, surface: byLabel.get(label)!, sense }) - 1);
    return known.get(key)!;
  });
  const interior = new Uint8Array(groups.length).fill(1);
  graph.neighbours.forEach((other, slot) => {
    const point = Math.floor(slot / graph.degree);
    if (sheetOf[point] === FREE || groups[point] !== groups[other])
      interior[point] = interior[other] = 0;
  });
  const kept = indicesWhere(groups.length, (point) => groups[point] >= 0);
  const positions = pick(points.positions, kept);
  return {
    positions,
    normals: pick(points.normals, kept).map(
      (value, at) => value * signs[groups[kept[Math.floor(at / 3)]]],
    ),
    tree: new PointTree(positions),
    sheets,
    sheetOf: kept.map((point) => sheetOf[point]),
    interior: Uint8Array.from(kept, (point) => interior[point]),
    scale: measured,
  };
}
