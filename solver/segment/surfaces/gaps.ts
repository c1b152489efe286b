/**
 * Where a face is one or two points wide, chance gaps in its points break it. A gap is a chance one
 * when it lies straight ahead of a piece's end, and is no longer than a dozen of the piece's points.
 */
import { PointTree } from '../../math/point-tree.ts';
import { positionsAt } from './field.ts';
import type { Partition } from './partition.ts';
import { thin } from '../../geometry/surfaces/refine.ts';

/** A gap where this many points were due comes once in 160,000 points. */
const GAP_POINTS = 12;
/** In reaches of its own neighbours: a point this far from their centroid is at an end. */
const END_OFFSET = 0.42;
const AHEAD_COSINE = 0.75;
/** In reaches of the whole cloud. */
const LONGEST_GAP = 6;
/** The most of a point's neighbours that share its label, on a face's rim and at an end. */
const RIM_SHARE = 0.7;
const END_SHARE = 0.45;
/** A face is narrow when less than this share of its points' neighbours are its own. */
const NARROW_SHARE = 0.6;
const SMALL_PIECE = 300;

/** Points, and a tree that holds them, built when first asked for. */
export interface Searchable {
  points: number[];
  tree: PointTree;
}

export function searchable({ field }: Partition, points: number[]): Searchable {
  let tree: PointTree | undefined;
  return {
    points,
    get tree() {
      return (tree ??= new PointTree(positionsAt(field.positions, points)));
    },
  };
}

function ownShare({ field: { neighbours, degree }, labels }: Partition, point: number): number {
  let own = 0;
  for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
    if (labels[neighbours[slot]] === labels[point]) own++;
  }
  return own / degree;
}

export function isNarrow(partition: Partition, points: number[]): boolean {
  const trial = thin(points, 50);
  const own = trial.reduce((sum, point) => sum + ownShare(partition, point), 0);
  return own < NARROW_SHARE * trial.length;
}

/** Where a gap can be: anywhere in a small piece, and on the rim of a large one. */
export function rimOf(partition: Partition, points: number[]): number[] {
  if (points.length < SMALL_PIECE) return points;
  return points.filter((point) => ownShare(partition, point) < RIM_SHARE);
}

const indices = new Int32Array(GAP_POINTS + 1);
const squares = new Float64Array(GAP_POINTS + 1);

/** The candidates that lie across a chance gap from the ends of a piece with this rim. */
export function pointsAhead(partition: Partition, rim: number[], candidates: Searchable): number[] {
  const { positions, reach } = partition.field;
  const ends = rim.filter((point) => ownShare(partition, point) < END_SHARE);
  if (ends.length === 0 || rim.length < 4) return [];
  const { tree } = searchable(partition, rim);
  const ahead = new Set<number>();
  for (const end of ends) {
    const x = positions[3 * end];
    const y = positions[3 * end + 1];
    const z = positions[3 * end + 2];
    const others = tree.nearestFew(x, y, z, indices, squares) - 1;
    let outX = x;
    let outY = y;
    let outZ = z;
    for (let slot = 1; slot <= others; slot++) {
      outX -= positions[3 * rim[indices[slot]]] / others;
      outY -= positions[3 * rim[indices[slot]] + 1] / others;
      outZ -= positions[3 * rim[indices[slot]] + 2] / others;
    }
    const offset = Math.sqrt(outX * outX + outY * outY + outZ * outZ);
    const ownReach = Math.sqrt(squares[others]);
    if (!(offset > END_OFFSET * ownReach)) continue;
    for (const index of candidates.tree.within(
      x,
      y,
      z,
      Math.min(ownReach, LONGEST_GAP * reach[end]),
    )) {
      const point = candidates.points[index];
      const dx = positions[3 * point] - x;
      const dy = positions[3 * point + 1] - y;
      const dz = positions[3 * point + 2] - z;
      const along = (dx * outX + dy * outY + dz * outZ) / offset;
      if (along > AHEAD_COSINE * Math.sqrt(dx * dx + dy * dy + dz * dz)) ahead.add(point);
    }
  }
  return [...ahead];
}
