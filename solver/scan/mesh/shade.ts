/** Prepares a scan's mesh for drawing: each vertex is tied to a point, whose label and deviation colour it. */
import type { Cloud } from '../../../shared/cloud.ts';
import type { Mesh } from '../../../shared/scan.ts';
import type { ShadedMesh } from '../../../shared/shaded-mesh.ts';
import {
  cross,
  distance,
  mean,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { spacingOf } from '../points/scale.ts';

/** A coarse mesh is divided until no side is longer than this many spacings, or it has so many triangles. */
const LONGEST_SIDE = 3;
const MOST_PIECES = 300_000;

/** Halves each triangle across its longest side, round by round, while that is too long. */
function divided({ vertices, triangles }: Mesh, longest: number): Vector[][] {
  let pieces = Array.from({ length: triangles.length / 3 }, (_, triangle) =>
    vectorAt(triangles, triangle).map((vertex) => vectorAt(vertices, vertex)),
  );
  const sidesOf = ([a, b, c]: Vector[]): number[] => [
    distance(a, b),
    distance(b, c),
    distance(c, a),
  ];
  let limit = pieces.reduce((most, corners) => Math.max(most, ...sidesOf(corners)), 0);
  while (limit > longest && 2 * pieces.length < MOST_PIECES) {
    limit *= 0.85;
    pieces = pieces.flatMap((corners) => {
      const sides = sidesOf(corners);
      const first = sides.indexOf(Math.max(...sides));
      if (sides[first] <= limit) return [corners];
      const [a, b, c] = [0, 1, 2].map((step) => corners[(first + step) % 3]);
      const middle = mean([a, b]);
      return [
        [a, middle, c],
        [middle, b, c],
      ];
    });
  }
  return pieces;
}

/** A mesh without `normals` for its vertices is taken to be coarse: its facets are flat, and are divided. */
export function shadeMesh(
  { positions }: Cloud,
  mesh: Mesh,
  origin: Vector,
  normals?: Float32Array,
): ShadedMesh {
  const tree = new PointTree(positions);
  const centred = (value: number, at: number): number => value - origin[at % 3];
  if (normals) {
    const { vertices, triangles } = mesh;
    const sources = new Uint32Array(vertices.length / 3).map((_, vertex) =>
      tree.nearest(vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]),
    );
    return { offsets: new Float32Array(vertices.map(centred)), normals, sources, triangles };
  }
  const pieces = divided(mesh, LONGEST_SIDE * spacingOf(tree, 3));
  const count = 3 * pieces.length;
  const shaded = {
    offsets: new Float32Array(3 * count),
    normals: new Float32Array(3 * count),
    sources: new Uint32Array(count),
    triangles: new Uint32Array(count).map((_, corner) => corner),
  };
  pieces.forEach(([a, b, c], piece) => {
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    const [x, y, z] = mean([a, b, c]);
    shaded.offsets.set([...a, ...b, ...c].map(centred), 9 * piece);
    shaded.normals.set([...normal, ...normal, ...normal], 9 * piece);
    shaded.sources.fill(tree.nearest(x, y, z), 3 * piece, 3 * piece + 3);
  });
  return shaded;
}
