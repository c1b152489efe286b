/**
 * The triangles of marching cubes for each of a cube's 256 patterns of inside corners.
 *
 * A corner's number has the bits x = 1, y = 2 and z = 4. An edge's is three times that of its lower
 * corner, plus its axis. Where a face of the cube has two inside corners on a diagonal they are joined,
 * in both cubes that share the face, and no triangle's side is drawn across a face. The mesh is
 * therefore closed and manifold whatever the values are.
 */

/** Each face's corners, anticlockwise as seen from outside the cube. */
const FACES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

const FACE_EDGES = FACES.map((corners) =>
  corners.map((corner, side) => {
    const next = corners[(side + 1) % 4];
    return 3 * Math.min(corner, next) + Math.log2(corner ^ next);
  }),
);

/** The closed paths, as lists of edges, in which the surface meets the cube's faces. */
function outlinesOf(pattern: number): number[][] {
  const following = new Map<number, number>();
  FACES.forEach((corners, face) => {
    const inside = (side: number): boolean => ((pattern >> corners[side % 4]) & 1) === 1;
    for (let exit = 0; exit < 4; exit++) {
      if (!inside(exit) || inside(exit + 1)) continue;
      let entry = exit + 1;
      while (!inside(entry + 1)) entry++;
      following.set(FACE_EDGES[face][entry % 4], FACE_EDGES[face][exit]);
    }
  });
  const outlines: number[][] = [];
  for (const [first] of following) {
    const outline: number[] = [];
    for (let edge = first; following.has(edge);) {
      const next = following.get(edge)!;
      following.delete(edge);
      outline.push(edge);
      edge = next;
    }
    outlines.push(outline);
  }
  return outlines;
}

/** Triangles that fill an outline, whose last and first edges are already joined. */
function fill(outline: number[]): number[] | undefined {
  const last = outline.length - 1;
  if (last < 2) return [];
  const joinable = (from: number, to: number): boolean =>
    to - from === 1 ||
    !FACE_EDGES.some((edges) => edges.includes(outline[from]) && edges.includes(outline[to]));
  for (let apex = 1; apex < last; apex++) {
    if (!joinable(0, apex) || !joinable(apex, last)) continue;
    const [before, after] = [fill(outline.slice(0, apex + 1)), fill(outline.slice(apex))];
    if (before && after) return [outline[0], outline[apex], outline[last], ...before, ...after];
  }
  return undefined;
}

/** For each pattern, three edges a triangle, anticlockwise as seen from outside the material. */
export const CUBE_TRIANGLES: Uint8Array[] = Array.from({ length: 256 }, (_, pattern) =>
  Uint8Array.from(outlinesOf(pattern).flatMap((outline) => fill(outline)!)),
);
