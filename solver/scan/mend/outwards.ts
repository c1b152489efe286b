/**
 * Which side of each piece of a mesh is the material. A piece that lies within an odd number of others
 * is a void. One that is too open to have an inside keeps the side that its file gave it.
 */
import KDBush from 'kdbush';
import type { Mesh } from '../../../shared/scan.ts';
import { addScaled, scale, vectorAt, type Vector } from '../../../shared/vector.ts';
import { fansOf, nextCorner, oppositesOf, piecesOf } from '../mesh/connectivity.ts';
import { capped, holesOf } from '../mesh/holes.ts';
import { measureFacets } from '../mesh/mesh-normals.ts';
import { previousCorner } from './edges.ts';

/** A piece has an inside if its holes have less than this share of its area. A hemisphere's has a half. */
const MOST_OPEN = 1 / 3;
/** The weights of a triangle's corners in a point near the first, which is on no line of a regular grid. */
const NEAR_CORNER = [0.9817, 0.0112, 0.0071];
const PROBES = 6;

interface Probe {
  piece: number;
  point: Vector;
  /** The pieces that the ray up from the point crosses an odd number of times. */
  within: Set<number>;
}

/** For each piece, a point near each of its outermost vertices along the axes. */
function probesOf({ vertices, triangles }: Mesh, pieceOf: Int32Array, count: number): Probe[] {
  const outermost = new Int32Array(PROBES * count).fill(-1);
  triangles.forEach((vertex, corner) => {
    for (let way = 0, slot = PROBES * pieceOf[vertex]; way < PROBES; way++, slot++) {
      if (outermost[slot] < 0) outermost[slot] = corner;
      const gain =
        vertices[3 * vertex + (way % 3)] - vertices[3 * triangles[outermost[slot]] + (way % 3)];
      if (way < 3 ? gain < 0 : gain > 0) outermost[slot] = corner;
    }
  });
  return Array.from(outermost, (corner) => {
    const [a, b, c] = [corner, nextCorner(corner), previousCorner(corner)].map((each) =>
      vectorAt(vertices, triangles[each]),
    );
    const point = addScaled(
      addScaled(scale(a, NEAR_CORNER[0]), b, NEAR_CORNER[1]),
      c,
      NEAR_CORNER[2],
    );
    return { piece: pieceOf[triangles[corner]], point, within: new Set<number>() };
  });
}

/** Whether a triangle lies straight above a point. */
function isAbove(vertices: Float64Array, corners: number[], [x, y, z]: Vector): boolean {
  const weights = corners.map((_, rank) => {
    const [a, b] = [3 * corners[(rank + 1) % 3], 3 * corners[(rank + 2) % 3]];
    return (vertices[a] - x) * (vertices[b + 1] - y) - (vertices[b] - x) * (vertices[a + 1] - y);
  });
  const sense = Math.sign(weights[0]);
  if (!weights.every((weight) => sense * weight > 0)) return false;
  return (
    sense *
      weights.reduce((sum, weight, at) => sum + weight * (vertices[3 * corners[at] + 2] - z), 0) >
    0
  );
}

/** For each piece of a closed mesh, how many of those that `hasInside` hold all its probes. */
function depthsOf(mesh: Mesh, pieceOf: Int32Array, hasInside: boolean[]): number[] {
  if (hasInside.length === 1) return [0];
  const { vertices, triangles } = mesh;
  const probes = probesOf(mesh, pieceOf, hasInside.length);
  const index = new KDBush(probes.length);
  for (const { point } of probes) index.add(point[0], point[1]);
  index.finish();
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = vectorAt(triangles, first / 3);
    const piece = pieceOf[corners[0]];
    if (!hasInside[piece]) continue;
    const [xs, ys] = [0, 1].map((axis) => corners.map((vertex) => vertices[3 * vertex + axis]));
    for (const at of index.range(
      Math.min(...xs),
      Math.min(...ys),
      Math.max(...xs),
      Math.max(...ys),
    )) {
      const { piece: own, point, within } = probes[at];
      if (own !== piece && isAbove(vertices, corners, point) && !within.delete(piece))
        within.add(piece);
    }
  }
  return hasInside.map((_, piece) => {
    const own = probes.slice(PROBES * piece, PROBES * (piece + 1));
    return [...own[0].within].filter((other) => own.every(({ within }) => within.has(other)))
      .length;
  });
}

/** 1 for each triangle of an oriented, manifold mesh that faces into the material. */
export function facingInwards(mesh: Mesh): Uint8Array {
  const closed = capped(mesh, holesOf(mesh, oppositesOf(mesh, fansOf(mesh))));
  const { vertices, triangles } = closed;
  const { pieceOf, sizes } = piecesOf(closed);
  const { areas, normals } = measureFacets(closed);
  const [own, open, volumes] = [0, 1, 2].map(() => new Float64Array(sizes.length));
  const origins = new Int32Array(sizes.length).fill(-1);
  areas.forEach((area, triangle) => {
    const vertex = triangles[3 * triangle];
    const piece = pieceOf[vertex];
    if (origins[piece] < 0) origins[piece] = vertex;
    (3 * triangle < mesh.triangles.length ? own : open)[piece] += area;
    for (let axis = 0; axis < 3; axis++) {
      const offset = vertices[3 * vertex + axis] - vertices[3 * origins[piece] + axis];
      volumes[piece] += (area * normals[3 * triangle + axis] * offset) / 3;
    }
  });
  const hasInside = sizes.map((_, piece) => open[piece] < MOST_OPEN * own[piece]);
  const isInverted = depthsOf(closed, pieceOf, hasInside).map(
    (depth, piece) => hasInside[piece] && volumes[piece] < 0 !== (depth % 2 === 1),
  );
  return new Uint8Array(mesh.triangles.length / 3).map(
    (_, triangle) => +isInverted[pieceOf[triangles[3 * triangle]]],
  );
}
