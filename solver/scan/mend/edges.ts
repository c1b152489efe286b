/** The edges of a mesh that may be neither oriented nor manifold. A side is named by the corner where it starts. */
import type { Mesh } from '../../../shared/scan.ts';
import { fansOf, nextCorner } from '../mesh/connectivity.ts';

export const triangleOf = (corner: number): number => Math.floor(corner / 3);

export const previousCorner = (corner: number): number => nextCorner(nextCorner(corner));

/** Links the sides of each edge in a ring: each side's next, which is itself if it is the only one. */
export function edgeRings(mesh: Mesh): Int32Array {
  const { triangles } = mesh;
  const { starts, corners } = fansOf(mesh);
  const rings = new Int32Array(triangles.length);
  /** For each vertex, a side between it and the vertex in hand, if `seenFrom` is that one. */
  const sideTo = new Int32Array(starts.length);
  const seenFrom = new Int32Array(starts.length).fill(-1);
  const enter = (side: number, from: number, to: number): void => {
    if (to < from) return;
    if (seenFrom[to] !== from) {
      seenFrom[to] = from;
      sideTo[to] = rings[side] = side;
    }
    rings[side] = rings[sideTo[to]];
    rings[sideTo[to]] = side;
  };
  for (let vertex = 0; vertex + 1 < starts.length; vertex++) {
    for (let slot = starts[vertex]; slot < starts[vertex + 1]; slot++) {
      const before = previousCorner(corners[slot]);
      enter(corners[slot], vertex, triangles[nextCorner(corners[slot])]);
      enter(before, vertex, triangles[before]);
    }
  }
  return rings;
}

/** The sides of each edge that has more than one, unless it has two and `isSound` accepts them. */
export function crowdedEdges(
  rings: Int32Array,
  isSound: (side: number, other: number) => boolean = () => true,
): number[][] {
  const seen = new Uint8Array(rings.length);
  const edges: number[][] = [];
  rings.forEach((next, first) => {
    if (seen[first] || next === first || (rings[next] === first && isSound(first, next))) return;
    const sides: number[] = [];
    for (let side = first; !seen[side]; side = rings[side]) {
      seen[side] = 1;
      sides.push(side);
    }
    edges.push(sides);
  });
  return edges;
}

export function withoutTriangles({ vertices, triangles }: Mesh, dropped: Uint8Array): Mesh {
  if (!dropped.includes(1)) return { vertices, triangles };
  return { vertices, triangles: triangles.filter((_, corner) => !dropped[triangleOf(corner)]) };
}

/** Drops each triangle that has the same corners as an earlier one, in any order. */
export function withoutDuplicates(mesh: Mesh): Mesh {
  const { triangles } = mesh;
  const rings = edgeRings(mesh);
  const apexOf = (side: number): number => triangles[previousCorner(side)];
  const dropped = new Uint8Array(triangles.length / 3);
  for (const sides of crowdedEdges(rings, (side, other) => apexOf(side) !== apexOf(other))) {
    const apexes = new Set<number>();
    for (const side of sides.sort((a, b) => a - b)) {
      if (apexes.has(apexOf(side))) dropped[triangleOf(side)] = 1;
      apexes.add(apexOf(side));
    }
  }
  return withoutTriangles(mesh, dropped);
}
