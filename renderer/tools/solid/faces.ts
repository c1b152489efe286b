/** A solid's triangles, sorted into the faces and edges that are drawn. */
import type { SolidView } from '../../../shared/operations.ts';
import { cross, dot, norm, subtract, vectorAt } from '../../../shared/vector.ts';
import type { SurfaceMesh } from '../../drawing/surface-layer.ts';

type SolidMesh = NonNullable<SolidView['mesh']>;
/** The indices of two vertices. */
type Side = [number, number];

export interface SolidFace {
  /** An `added` face is exact, but the model does not have it. */
  kind: 'exact' | 'added' | 'facet';
  label: number;
  mesh: SurfaceMesh;
  /** The pieces of its edges, with six numbers each. */
  outline: number[][];
}

/** Each triangle counts by its angle at the vertex, so that long thin ones do not streak a cylinder. */
function normalsOf({ vertices, triangles }: SolidMesh): Float32Array {
  const normals = new Float32Array(vertices.length);
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const corners = vectorAt(triangles, triangle);
    const places = corners.map((vertex) => vectorAt(vertices, vertex));
    corners.forEach((vertex, at) => {
      const [next, last] = [1, 2].map((by) => subtract(places[(at + by) % 3], places[at]));
      const normal = cross(next, last);
      const weight = Math.atan2(norm(normal), dot(next, last)) / (norm(normal) || 1);
      normal.forEach((value, axis) => (normals[3 * vertex + axis] += weight * value));
    });
  }
  return normals;
}

/** Those of the items whose key no other has. */
function unpaired<Item>(items: Item[], keyOf: (item: Item) => string): Item[] {
  return [...Map.groupBy(items, keyOf).values()].flatMap((same) => (same.length === 1 ? same : []));
}

export function facesOf({ mesh, faceLabels, contents }: SolidView): SolidFace[] {
  if (!mesh || !faceLabels) return [];
  const { vertices, faceStarts } = mesh;
  const normals = normalsOf(mesh);
  const faceted = !!contents?.gaps?.some(({ kind }) => kind === 'facets');
  return Array.from(faceLabels, (label, face) => {
    const triangles = [...mesh.triangles.slice(3 * faceStarts[face], 3 * faceStarts[face + 1])];
    const sides = triangles.map((from, at): Side => [
      from,
      triangles[at % 3 < 2 ? at + 1 : at - 2],
    ]);
    return {
      kind: label >= 0 ? 'exact' : faceted && triangles.length === 3 ? 'facet' : 'added',
      label,
      mesh: { positions: vertices, normals, triangles },
      outline: unpaired(sides, (side) => side.toSorted((a, b) => a - b).join()).map((side) =>
        side.flatMap((vertex) => vectorAt(vertices, vertex)),
      ),
    };
  });
}

/** The pieces of edge that have a face on one side only, which are the rims of the openings. */
export function rimsOf(faces: SolidFace[]): number[][] {
  const endsOf = (piece: number[]): string[] =>
    [0, 1].map((end) => vectorAt(piece, end).map(Math.fround).join());
  return unpaired(
    faces.flatMap(({ outline }) => outline),
    (piece) => endsOf(piece).sort().join(),
  ).filter((piece) => new Set(endsOf(piece)).size === 2);
}
