/** Where on a surface the scan has points, which shows the notches that a patch runs across. */
import { vectorAt, type Vector } from '../../shared/vector.ts';
import { thinned } from '../scan/points/segments.ts';
import { PointTree } from '../math/point-tree.ts';

const MOST_POINTS = 100_000;
const SAMPLES = 300;
/** A disc with room for this many scattered points is empty once in some million times. */
const SURE_NEIGHBOURS = 16;

/** Millimetres: the usual radius about a point that holds `count` points, itself included. */
export function usualReach(tree: PointTree, count: number): number {
  const [indices, squares] = [new Int32Array(count), new Float64Array(count)];
  const total = tree.order.length;
  const reaches = new Float64Array(Math.min(SAMPLES, total)).map((_, sample, { length }) => {
    const [x, y, z] = vectorAt(tree.sorted, Math.floor((sample * total) / length));
    return Math.sqrt(squares[tree.nearestFew(x, y, z, indices, squares) - 1]);
  });
  return reaches.sort()[reaches.length >> 1];
}

export function supportOf(positions: Float64Array): (point: Vector) => boolean {
  const tree = new PointTree(thinned(positions, MOST_POINTS));
  const reach = usualReach(tree, SURE_NEIGHBOURS);
  return ([x, y, z]) => tree.nearest(x, y, z, reach) >= 0;
}
