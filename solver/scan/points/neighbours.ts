import { PointTree } from '../../math/point-tree.ts';

/** Each point's nearest other points. */
export interface NeighbourGraph {
  /** How many neighbours each point has: as many as were asked for, unless the cloud has too few. */
  degree: number;
  /** Point i's neighbours start at i × degree, nearest first. */
  neighbours: Int32Array;
  /** The distance to each point's farthest neighbour. */
  reach: Float64Array;
}

/** The last point's reach, times this, nearly always holds the next point's neighbours. */
const REACH_MARGIN = 1.35;

export function neighbourGraph(
  positions: Float64Array,
  wanted: number,
  tree = new PointTree(positions),
): NeighbourGraph {
  const count = positions.length / 3;
  const degree = Math.max(0, Math.min(wanted, count - 1));
  const neighbours = new Int32Array(count * degree);
  const reach = new Float64Array(count);
  const indices = new Int32Array(degree + 1);
  const squares = new Float64Array(degree + 1);
  let guess = 0;
  for (let rank = 0; rank < count; rank++) {
    const point = tree.order[rank];
    const x = positions[3 * point];
    const y = positions[3 * point + 1];
    const z = positions[3 * point + 2];
    if (tree.nearestFew(x, y, z, indices, squares, guess) <= degree) {
      tree.nearestFew(x, y, z, indices, squares, Infinity);
    }
    for (let from = 0, to = 0; to < degree; from++) {
      if (indices[from] !== point) neighbours[point * degree + to++] = indices[from];
    }
    reach[point] = Math.sqrt(squares[degree]);
    guess = REACH_MARGIN * reach[point];
  }
  return { degree, neighbours, reach };
}

export function neighboursOf({ neighbours, degree }: NeighbourGraph, point: number): Int32Array {
  return neighbours.subarray(point * degree, (point + 1) * degree);
}
