/**
 * A face is connected. But where it is only a point or two wide, as a small chamfer is, chance gaps
 * in its points break it, and pieces that lie across such a gap count as connected too.
 */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import {
  addScaled,
  distance,
  dot,
  mean,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import { evenly, pick } from '../../math/sampling.ts';
import type { Partition } from './partition.ts';
import type { PointGraph } from './point-graph.ts';

/** A chance gap has room for at most this many of its face's points, and spans at most so many neighbourhood radii. */
const GAP_POINTS = 20;
const LONGEST_GAP = 8;
/** The points behind an end lie half a gap's length back, on average. Beside a face's flank they lie level. */
const LEAST_SETBACK = 0.2;

/** Some connected points, with the ball that holds them and a tree that is built when first asked for. */
export interface Piece {
  points: number[];
  centre: Vector;
  radius: number;
  tree?: PointTree;
}

export function pieceOf({ positions, reach }: PointGraph, points: number[]): Piece {
  const places = evenly(points, 60).map((point) => vectorAt(positions, point));
  const centre = mean(places);
  const farthest = Math.max(...places.map((place) => distance(place, centre)));
  return { points, centre, radius: farthest + (LONGEST_GAP / 2) * reach[points[0]] };
}

export function areNear(first: Piece, second: Piece): boolean {
  return distance(first.centre, second.centre) < first.radius + second.radius;
}

/** Whether only chance parts a piece from a larger one on this surface: they lie end to end, and the scan runs on between. */
export function isChanceGap(
  graph: PointGraph,
  small: Piece,
  large: Piece,
  surface: Surface,
): boolean {
  const { positions, reach } = graph;
  const tree = (large.tree ??= new PointTree(pick(positions, large.points)));
  let gap = LONGEST_GAP * reach[small.points[0]];
  let ends: Vector[] = [];
  for (const point of small.points) {
    const near = tree.nearest(
      positions[3 * point],
      positions[3 * point + 1],
      positions[3 * point + 2],
      gap,
    );
    if (near < 0) continue;
    ends = [vectorAt(positions, point), vectorAt(positions, large.points[near])];
    gap = distance(ends[0], ends[1]);
  }
  if (ends.length === 0) return false;
  const step = subtract(ends[1], ends[0]);
  const radius = Math.max(reach[small.points[0]], reach[large.points[0]]);
  const [before, after] = [small, large].map(({ points }, side) =>
    points
      .map((point) => vectorAt(positions, point))
      .filter((place) => distance(place, ends[side]) < Math.max(gap, radius)),
  );
  if (before.length + after.length > 2 * GAP_POINTS) return false;
  const setback = dot(subtract(mean(after), mean(before)), step) / gap ** 2 - 1;
  if (gap > radius && setback < LEAST_SETBACK) return false;
  for (let along = radius / 2; along < gap; along += radius / 2) {
    const [x, y, z] = surface.project(addScaled(ends[0], step, along / gap)).point;
    if (graph.tree.nearest(x, y, z, radius) < 0) return false;
  }
  return true;
}

/** Gives each connected piece of a face a label of its own. */
export function separatePieces(partition: Partition): void {
  const { graph, labels, surfaces } = partition;
  const { neighbours, degree, count } = graph;
  const sets = new DisjointSets(count);
  for (const label of partition.faces()) {
    if (!partition.isUntried('separate', [label])) continue;
    const points = partition.pointsOf(label);
    for (const point of points) {
      for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
        if (labels[neighbours[slot]] === label) sets.join(point, neighbours[slot]);
      }
    }
    const first = sets.find(points[0]);
    if (points.every((point) => sets.find(point) === first)) continue;
    const pieces = sets
      .sets(points)
      .sort((a, b) => a.length - b.length)
      .map((own) => pieceOf(graph, own));
    pieces.forEach((small, rank) => {
      for (const large of pieces.slice(rank + 1)) {
        if (sets.find(small.points[0]) === sets.find(large.points[0]) || !areNear(small, large))
          continue;
        if (isChanceGap(graph, small, large, surfaces[label]))
          sets.join(small.points[0], large.points[0]);
      }
    });
    for (const apart of sets
      .sets(points)
      .sort((a, b) => b.length - a.length)
      .slice(1))
      partition.add(surfaces[label], apart);
  }
}
