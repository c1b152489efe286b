/** What a triangle mesh encloses, and whether it encloses anything. */
import type { Mesh } from '../../../shared/scan.ts';
import {
  cross,
  dot,
  normalize,
  subtract,
  TURN,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { fansOf, oppositesOf, partOf } from './connectivity.ts';

/** The volume on the inner side of the triangles: negative for a void. */
export function enclosedVolume({ vertices, triangles }: Mesh): number {
  const origin = vectorAt(vertices, triangles[0] ?? 0);
  const at = (corner: number): Vector => subtract(vectorAt(vertices, triangles[corner]), origin);
  let sum = 0;
  for (let first = 0; first < triangles.length; first += 3)
    sum += dot(at(first), cross(at(first + 1), at(first + 2)));
  return sum / 6;
}

/** How often a mesh winds round a point: 1 inside a closed one, and 0 outside. */
export function windingAbout({ vertices, triangles }: Mesh, point: Vector): number {
  let angle = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((offset) =>
      normalize(subtract(vectorAt(vertices, triangles[first + offset]), point)),
    );
    angle += Math.atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }
  return angle / TURN;
}

export function isClosed(mesh: Mesh): boolean {
  return mesh.triangles.length > 0 && !oppositesOf(mesh, fansOf(mesh)).includes(-1);
}

/** Makes one vertex of those at the same place, and drops the triangles that then have no three. */
export function weld({ vertices, triangles }: Mesh): Mesh {
  const compare = (a: number, b: number): number =>
    vertices[3 * a] - vertices[3 * b] ||
    vertices[3 * a + 1] - vertices[3 * b + 1] ||
    vertices[3 * a + 2] - vertices[3 * b + 2];
  const order = new Uint32Array(vertices.length / 3).map((_, vertex) => vertex).sort(compare);
  const firsts = new Uint32Array(order.length);
  order.forEach((vertex, rank) => {
    const repeats = rank > 0 && compare(order[rank - 1], vertex) === 0;
    firsts[vertex] = repeats ? firsts[order[rank - 1]] : vertex;
  });
  const kept = new Uint32Array(triangles.length);
  let count = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((offset) => firsts[triangles[first + offset]]);
    if (a !== b && b !== c && c !== a) kept.set([a, b, c], 3 * count++);
  }
  return partOf({ vertices, triangles: kept.subarray(0, 3 * count) }, () => true).mesh;
}
