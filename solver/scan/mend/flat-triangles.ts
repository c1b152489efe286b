/**
 * Triangles whose three corners lie on a line. One may be all that joins a long side to two short ones,
 * so it cannot simply be dropped: its neighbour is split at its middle corner instead.
 */
import type { Mesh } from '../../../shared/scan.ts';
import { distance, vectorAt } from '../../../shared/vector.ts';
import { indicesWhere } from '../../math/sampling.ts';
import { mostBy } from '../../math/statistics.ts';
import { fansOf, nextCorner, oppositesOf } from '../mesh/connectivity.ts';
import { measureFacets } from '../mesh/mesh-normals.ts';
import { edgeRings, previousCorner, triangleOf, withoutTriangles } from './edges.ts';

/** A triangle is flat if its area is under this share of its longest side's square. */
const FLAT = 1e-12;

function flatTriangles(mesh: Mesh): Int32Array {
  const { areas, longestEdges } = measureFacets(mesh);
  return indicesWhere(areas.length, (at) => areas[at] <= FLAT * longestEdges[at] ** 2);
}

/** Drops the flat triangles that have a side to themselves, and so close nothing. */
export function withoutLooseFlats(mesh: Mesh): Mesh {
  const flats = new Set(flatTriangles(mesh));
  if (flats.size === 0) return mesh;
  const rings = edgeRings(mesh);
  const dropped = new Uint8Array(rings.length / 3);
  const othersAt = (side: number): number[] => {
    const others: number[] = [];
    for (let other = rings[side]; other !== side; other = rings[other])
      if (!dropped[triangleOf(other)]) others.push(triangleOf(other));
    return others;
  };
  const pending = [...flats];
  for (const triangle of pending) {
    if (dropped[triangle]) continue;
    const neighbours = [0, 1, 2].map((offset) => othersAt(3 * triangle + offset));
    if (neighbours.every(({ length }) => length > 0)) continue;
    dropped[triangle] = 1;
    for (const other of neighbours.flat()) if (flats.has(other)) pending.push(other);
  }
  return withoutTriangles(mesh, dropped);
}

function gapBetween({ vertices, triangles }: Mesh, corner: number, other: number): number {
  return distance(vectorAt(vertices, triangles[corner]), vectorAt(vertices, triangles[other]));
}

function longestSide(mesh: Mesh, triangle: number): number {
  const sides = [0, 1, 2].map((offset) => 3 * triangle + offset);
  return mostBy(sides, (side) => gapBetween(mesh, side, nextCorner(side)));
}

/** Whether an edge joins this corner's vertex to another vertex. */
function isJoined({ triangles }: Mesh, opposites: Int32Array, corner: number, to: number): boolean {
  const turns = [
    (at: number): number => opposites[previousCorner(at)],
    (at: number): number => (opposites[at] < 0 ? -1 : nextCorner(opposites[at])),
  ];
  return turns.some((turn) => {
    let at = corner;
    do {
      if (triangles[nextCorner(at)] === to || triangles[previousCorner(at)] === to) return true;
      at = turn(at);
    } while (at >= 0 && at !== corner);
    return false;
  });
}

/** Replaces an edge by the other diagonal of its two triangles. */
function flipEdge(triangles: Uint32Array, opposites: Int32Array, side: number): void {
  const join = (a: number, b: number): void => {
    opposites[a] = b;
    if (b >= 0) opposites[b] = a;
  };
  const other = opposites[side];
  const [after, otherAfter] = [nextCorner(side), nextCorner(other)];
  const beyond = [opposites[after], opposites[otherAfter]];
  triangles[after] = triangles[previousCorner(other)];
  triangles[otherAfter] = triangles[previousCorner(side)];
  join(side, beyond[1]);
  join(other, beyond[0]);
  join(after, otherAfter);
}

/** Flips the long edges of the flat triangles of a manifold mesh, in place. Returns how many are gone. */
export function flipFlats(mesh: Mesh): number {
  const flats = new Set(flatTriangles(mesh));
  const count = flats.size;
  if (count === 0) return 0;
  const opposites = oppositesOf(mesh, fansOf(mesh));
  // Each flip either gives a triangle an area or shortens an edge, so this ends.
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (const triangle of flats) {
      const side = longestSide(mesh, triangle);
      const other = opposites[side];
      if (other < 0) continue;
      const isPair = flats.has(triangleOf(other));
      const [middle, apex] = [previousCorner(side), previousCorner(other)];
      if (isPair && gapBetween(mesh, middle, apex) >= gapBetween(mesh, side, other)) continue;
      if (isJoined(mesh, opposites, middle, mesh.triangles[apex])) continue;
      flipEdge(mesh.triangles, opposites, side);
      if (!isPair) flats.delete(triangle);
      isChanged = true;
    }
  }
  return count - flats.size;
}
