/**
 * Where a face is one or two points wide, chance gaps in its points break it. A gap is a chance one
 * when it lies straight ahead of a piece's end, and is no longer than a dozen of the piece's points.
 */
import { dot, mean, norm, subtract, vectorAt } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { evenly, pick } from '../../math/sampling.ts';
import type { Partition } from './partition.ts';

/** A chance gap has room for at most this many points. One so wide comes once in 160,000 points. */
const GAP_POINTS = 12;
/** A point is at an end if it is this share of its neighbourhood's radius from its neighbours' centroid. */
const END_OFFSET = 0.42;
const AHEAD_COSINE = 0.75;
/** The widest gap that two pieces of one face may leave, in neighbourhood radii. */
const LONGEST_GAP = 6;
/** A point is on a face's rim, or at an end, if less than this share of its neighbours have its label. */
const RIM_SHARE = 0.7;
const END_SHARE = 0.45;
/** A face is narrow when less than this share of its points' neighbours are its own. */
const NARROW_SHARE = 0.6;
const SMALL_PIECE = 300;

/** Points, and a tree that holds them, built when first asked for. */
export interface Candidates {
  points: number[];
  tree: PointTree;
}

export function candidatesAt({ graph }: Partition, points: number[]): Candidates {
  let tree: PointTree | undefined;
  return {
    points,
    get tree() {
      return (tree ??= new PointTree(pick(graph.positions, points)));
    },
  };
}

function ownShare({ graph: { neighbours, degree }, labels }: Partition, point: number): number {
  let own = 0;
  for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
    if (labels[neighbours[slot]] === labels[point]) own++;
  }
  return own / degree;
}

export function isNarrow(partition: Partition, points: number[]): boolean {
  const trial = evenly(points, 50);
  const own = trial.reduce((sum, point) => sum + ownShare(partition, point), 0);
  return own < NARROW_SHARE * trial.length;
}

/** Where a gap can be: anywhere in a small piece, and on the rim of a large one. */
export function rimOf(partition: Partition, points: number[]): number[] {
  if (points.length < SMALL_PIECE) return points;
  return points.filter((point) => ownShare(partition, point) < RIM_SHARE);
}

/** The candidates that lie across a chance gap from the ends of a piece with this rim. */
export function pointsAhead(partition: Partition, rim: number[], candidates: Candidates): number[] {
  const { positions, reach } = partition.graph;
  const ends = rim.filter((point) => ownShare(partition, point) < END_SHARE);
  if (ends.length === 0 || rim.length < 4) return [];
  const { tree } = candidatesAt(partition, rim);
  const ahead = new Set<number>();
  for (const end of ends) {
    const place = vectorAt(positions, end);
    const around = tree.around(place, GAP_POINTS + 1);
    const others = Array.from(around.indices.subarray(1), (index) =>
      vectorAt(positions, rim[index]),
    );
    const outward = subtract(place, mean(others));
    if (!(norm(outward) > END_OFFSET * around.reach)) continue;
    const [x, y, z] = place;
    for (const index of candidates.tree.within(
      x,
      y,
      z,
      Math.min(around.reach, LONGEST_GAP * reach[end]),
    )) {
      const step = subtract(vectorAt(positions, candidates.points[index]), place);
      if (dot(step, outward) > AHEAD_COSINE * norm(step) * norm(outward))
        ahead.add(candidates.points[index]);
    }
  }
  return [...ahead];
}
