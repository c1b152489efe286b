/** Cracks that rounding leaves, where neighbouring triangles were written with slightly different corners. */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { distance, vectorAt } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { pick } from '../../math/sampling.ts';
import { nextCorner } from '../mesh/connectivity.ts';
import { weld } from '../mesh/measure.ts';
import { edgeRings } from './edges.ts';

/** A vertex joins none that is farther off than this share of its shortest border edge. */
const EDGE_SHARE = 0.25;

/** Welds the vertices of open borders that lie within `width` of each other. */
export function closeCracks(mesh: Mesh, width: number): Mesh {
  const { vertices, triangles } = mesh;
  const reaches = new Map<number, number>();
  edgeRings(mesh).forEach((next, side) => {
    if (next !== side) return;
    const ends = [triangles[side], triangles[nextCorner(side)]];
    const length = distance(vectorAt(vertices, ends[0]), vectorAt(vertices, ends[1]));
    for (const end of ends)
      reaches.set(end, Math.min(reaches.get(end) ?? width, EDGE_SHARE * length));
  });
  if (reaches.size === 0) return mesh;
  const border = [...reaches.keys()];
  const tree = new PointTree(pick(vertices, border));
  const groups = new DisjointSets(border.length);
  let isCracked = false;
  border.forEach((vertex, rank) => {
    const [x, y, z] = vectorAt(vertices, vertex);
    for (const other of tree.within(x, y, z, reaches.get(vertex)!))
      isCracked = groups.join(rank, other) || isCracked;
  });
  if (!isCracked) return mesh;
  const moved = vertices.slice();
  border.forEach((vertex, rank) =>
    moved.set(vectorAt(vertices, border[groups.find(rank)]), 3 * vertex),
  );
  return weld({ vertices: moved, triangles });
}
