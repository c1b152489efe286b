/** Which vertices and triangles of a mesh belong together. */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { pick } from '../../math/sampling.ts';

/** The corner after this one in its triangle. Corners are positions in a mesh's `triangles`. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** The corners at each vertex: those of vertex v are `corners` from `starts[v]` up to `starts[v + 1]`. */
export interface Fans {
  starts: Int32Array;
  corners: Int32Array;
}

export function fansOf({ vertices, triangles }: Mesh): Fans {
  const starts = new Int32Array(vertices.length / 3 + 1);
  for (const vertex of triangles) starts[vertex + 1]++;
  for (let vertex = 1; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1];
  const filled = starts.slice();
  const corners = new Int32Array(triangles.length);
  triangles.forEach((vertex, corner) => (corners[filled[vertex]++] = corner));
  return { starts, corners };
}

/**
 * A corner also stands for the side of its triangle that starts there. This gives each side the one that
 * runs back along it, or −1 where there is none.
 */
export function oppositesOf({ triangles }: Mesh, { starts, corners }: Fans): Int32Array {
  const opposites = new Int32Array(triangles.length).fill(-1);
  for (let corner = 0; corner < triangles.length; corner++) {
    const end = triangles[nextCorner(corner)];
    for (let slot = starts[end]; opposites[corner] < 0 && slot < starts[end + 1]; slot++) {
      const other = corners[slot];
      if (triangles[nextCorner(other)] !== triangles[corner] || opposites[other] >= 0) continue;
      opposites[corner] = other;
      opposites[other] = corner;
    }
  }
  return opposites;
}

/** Numbers the connected pieces from 0. With `labels`, a piece holds vertices of one label only. */
export function piecesOf(
  { vertices, triangles }: Mesh,
  labels?: Int32Array,
): { pieceOf: Int32Array; sizes: number[] } {
  const pieceOf = new Int32Array(vertices.length / 3);
  const sets = new DisjointSets(pieceOf.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const next = triangles[nextCorner(corner)];
    if (!labels || labels[triangles[corner]] === labels[next]) sets.join(triangles[corner], next);
  }
  const sizes: number[] = [];
  for (let vertex = 0; vertex < pieceOf.length; vertex++) {
    const first = sets.find(vertex);
    pieceOf[vertex] = first === vertex ? sizes.push(0) - 1 : pieceOf[first];
    sizes[pieceOf[vertex]]++;
  }
  return { pieceOf, sizes };
}

/** Spreads from the vertices in `front` to each neighbour that `enter` accepts, nearest first. */
export function flood(
  { triangles }: Mesh,
  { starts, corners }: Fans,
  front: number[],
  enter: (vertex: number, from: number) => boolean,
): void {
  for (const from of front) {
    for (let slot = starts[from]; slot < starts[from + 1]; slot++) {
      const vertex = triangles[nextCorner(corners[slot])];
      if (enter(vertex, from)) front.push(vertex);
    }
  }
}

/** The mesh of the triangles whose vertices are all kept, and the index that each of its vertices had. */
export function partOf(
  { vertices, triangles }: Mesh,
  keep: (vertex: number) => boolean,
): { mesh: Mesh; sources: number[] } {
  const numbers = new Int32Array(vertices.length / 3).fill(-1);
  const sources: number[] = [];
  const kept = new Uint32Array(triangles.length);
  let count = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    if (!keep(triangles[first]) || !keep(triangles[first + 1]) || !keep(triangles[first + 2]))
      continue;
    for (let corner = first; corner < first + 3; corner++) {
      if (numbers[triangles[corner]] < 0)
        numbers[triangles[corner]] = sources.push(triangles[corner]) - 1;
      kept[count++] = numbers[triangles[corner]];
    }
  }
  return { mesh: { vertices: pick(vertices, sources), triangles: kept.slice(0, count) }, sources };
}
