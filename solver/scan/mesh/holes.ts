/** The holes of an oriented mesh whose edges have at most two triangles. */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { mean, vectorAt } from '../../../shared/vector.ts';
import { pick } from '../../math/sampling.ts';
import { nextCorner } from './connectivity.ts';

/**
 * Gives each fan of triangles a vertex of its own, so that the surface is pinched nowhere. `opposites`
 * says which sides are joined. `sources` are the vertices that the new ones come from.
 */
export function unpinch(
  { vertices, triangles }: Mesh,
  opposites: Int32Array,
): { mesh: Mesh; sources: number[] } {
  const fans = new DisjointSets(triangles.length);
  opposites.forEach((other, corner) => {
    if (other >= 0) fans.join(corner, nextCorner(other));
  });
  const sources: number[] = [];
  const parted = new Uint32Array(triangles.length);
  for (let corner = 0; corner < parted.length; corner++) {
    const first = fans.find(corner);
    parted[corner] = first === corner ? sources.push(triangles[corner]) - 1 : parted[first];
  }
  return { mesh: { vertices: pick(vertices, sources), triangles: parted }, sources };
}

/** The vertices round each hole of a mesh that is not pinched, in the order of its triangles' sides. */
export function holesOf({ triangles }: Mesh, opposites: Int32Array): number[][] {
  const next = new Map<number, number>();
  opposites.forEach((other, corner) => {
    if (other < 0) next.set(triangles[corner], triangles[nextCorner(corner)]);
  });
  const holes: number[][] = [];
  for (const first of next.keys()) {
    const hole: number[] = [];
    for (let vertex = first; next.has(vertex);) {
      hole.push(vertex);
      const following = next.get(vertex)!;
      next.delete(vertex);
      vertex = following;
    }
    holes.push(hole);
  }
  return holes;
}

/** Closes each of these holes with a fan round a new vertex. The new vertices come last, in order. */
export function capped({ vertices, triangles }: Mesh, holes: number[][]): Mesh {
  if (holes.length === 0) return { vertices, triangles };
  const count = vertices.length / 3;
  const caps = holes.flatMap((hole, index) =>
    hole.flatMap((vertex, rank) => [vertex, hole.at(rank - 1)!, count + index]),
  );
  const closed = {
    vertices: new Float64Array(vertices.length + 3 * holes.length),
    triangles: new Uint32Array(triangles.length + caps.length),
  };
  closed.vertices.set(vertices);
  holes.forEach((hole, index) =>
    closed.vertices.set(
      mean(hole.map((vertex) => vectorAt(vertices, vertex))),
      3 * (count + index),
    ),
  );
  closed.triangles.set(triangles);
  closed.triangles.set(caps, triangles.length);
  return closed;
}
