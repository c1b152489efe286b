/** Connected patches among some of a scan's points. Stray points form none. */
import type { Cloud } from '../../../shared/cloud.ts';
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { vectorAt } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { pick, thinned } from '../../math/sampling.ts';
import { usualReach } from '../../scan/points/scale.ts';

/** A point is linked to this many neighbours, and a patch has at least as many points. */
export const NEIGHBOURS = 10;
const PROBED_POINTS = 200_000;

/** The distance, in mm, within which a point of the scanned surface nearly always has its neighbours. */
export function linkLength({ positions, dimension }: Cloud): number {
  const probed = thinned(positions, PROBED_POINTS);
  const thinning = (probed.length / positions.length) ** (1 / (dimension - 1));
  return 1.5 * thinning * usualReach(new PointTree(probed), NEIGHBOURS);
}

/** The patches that the points with these indices form, the largest first. */
export function patchesOf({ positions }: Cloud, indices: Int32Array, link: number): number[][] {
  if (indices.length < NEIGHBOURS) return [];
  const tree = new PointTree(pick(positions, indices));
  const sets = new DisjointSets(indices.length);
  const [near, squares] = [new Int32Array(NEIGHBOURS), new Float64Array(NEIGHBOURS)];
  indices.forEach((index, at) => {
    const [x, y, z] = vectorAt(positions, index);
    const found = tree.nearestFew(x, y, z, near, squares, link);
    // Only a point that lies as densely as the surface's do can join others.
    if (found === NEIGHBOURS) for (const other of near) sets.join(at, other);
  });
  return [...Map.groupBy(indices, (_, at) => sets.find(at)).values()]
    .filter((patch) => patch.length >= NEIGHBOURS)
    .sort((a, b) => b.length - a.length);
}
