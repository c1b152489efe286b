/**
 * Parts sheets that touch. They are also moved a hair apart, since STL has no vertex numbers and many
 * programs weld whatever they read.
 */
import type { Mesh } from '../../../shared/scan.ts';
import { addScaled, mean, norm, subtract, vectorAt, type Vector } from '../../../shared/vector.ts';
import { fansOf, nextCorner } from '../mesh/connectivity.ts';
import { unpinch } from '../mesh/holes.ts';
import { crowdedEdges, edgeRings, previousCorner, triangleOf } from './edges.ts';

/** A vertex moves at most this share of the way to its triangle's middle. */
const MOST_SHARE = 0.1;

/** Moves a point on a triangle's outline `gap` into the triangle, which no other sheet has. */
function nudged(
  { vertices, triangles }: Mesh,
  triangle: number,
  point: Vector,
  gap: number,
): Vector {
  const corners = vectorAt(triangles, triangle).map((vertex) => vectorAt(vertices, vertex));
  const way = subtract(mean(corners), point);
  return addScaled(point, way, Math.min(MOST_SHARE, gap / norm(way)));
}

/** Where sheets still share both ends of an edge, all but one get a vertex in its middle. */
function splitSharedEdges(mesh: Mesh, opposites: Int32Array, gap: number): Mesh {
  const { vertices, triangles } = mesh;
  const at = (corner: number): Vector => vectorAt(vertices, triangles[corner]);
  const added: Vector[] = [];
  const middles = new Map<number, number>();
  for (const sides of crowdedEdges(edgeRings(mesh), (side, other) => opposites[side] === other)) {
    for (const side of sides.filter((each) => each > opposites[each]).slice(1)) {
      const pair = [side, opposites[side]].filter((each) => each >= 0);
      for (const each of pair) middles.set(each, vertices.length / 3 + added.length);
      added.push(nudged(mesh, triangleOf(side), mean([at(side), at(nextCorner(side))]), gap));
    }
  }
  if (added.length === 0) return mesh;
  const split = triangles.slice();
  const more: number[] = [];
  for (const [triangle, [first]] of Map.groupBy(middles.keys(), triangleOf)) {
    const [hub, ...rim] = [first, nextCorner(first), previousCorner(first)]
      .flatMap((side) => [middles.get(side), triangles[nextCorner(side)]])
      .filter((vertex) => vertex !== undefined);
    split.set([hub, rim[0], rim[1]], 3 * triangle);
    for (let rank = 2; rank < rim.length; rank++) more.push(hub, rim[rank - 1], rim[rank]);
  }
  const whole = {
    vertices: new Float64Array(vertices.length + 3 * added.length),
    triangles: new Uint32Array(split.length + more.length),
  };
  whole.vertices.set(vertices);
  whole.vertices.set(added.flat(), vertices.length);
  whole.triangles.set(split);
  whole.triangles.set(more, split.length);
  return whole;
}

/** The manifold mesh in which only `opposites` are joined, and how many vertices were parted. */
export function separateSheets(
  touching: Mesh,
  opposites: Int32Array,
  gap: number,
): { mesh: Mesh; parted: number } {
  const { mesh, sources } = unpinch(touching, opposites);
  const { vertices } = mesh;
  const { starts, corners } = fansOf(mesh);
  const uses = new Uint32Array(touching.vertices.length / 3);
  let parted = 0;
  sources.forEach((source, vertex) => {
    if (++uses[source] === 1) return;
    if (uses[source] === 2) parted++;
    const triangle = triangleOf(corners[starts[vertex]]);
    vertices.set(nudged(mesh, triangle, vectorAt(vertices, vertex), gap), 3 * vertex);
  });
  return { mesh: splitSharedEdges(mesh, opposites, gap), parted };
}
