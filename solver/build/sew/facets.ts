/** The facets that stand in for the regions that no surface explains, cut from the mesh along their borders. */
import type { Mesh } from '../../../shared/scan.ts';
import { pack, vectorAt, vectorsOf, type Vector } from '../../../shared/vector.ts';
import { nextCorner } from '../../scan/mesh/connectivity.ts';
import { simplify } from '../../scan/mesh/simplify.ts';
import type { Region } from '../network/network.ts';
import { edgeNode, triangleNode } from '../network/read-network.ts';
import type { LabelledMesh } from '../surface/labelled-mesh.ts';

/** Each region's triangles. Their corners on a border are the very points of its path. */
export type Facets = Map<Region, Vector[][]>;

/** Each facet is a face, and a CAD system is slow with more of them than this. */
const MOST_FACETS = 3000;
/** Facets follow the mesh to this many noises or steps, whichever is more. To be few, they may be a step off. */
const FINEST_NOISES = 2;
const FINEST_STEPS = 0.2;

/** The part of a triangle that belongs to the free vertices, as the numbers of its nodes. */
function freePart(
  mesh: LabelledMesh,
  first: number,
  isFree: (vertex: number) => boolean,
): number[] {
  return [first, first + 1, first + 2].flatMap((corner) => {
    const [from, to] = [mesh.triangles[corner], mesh.triangles[nextCorner(corner)]];
    if (isFree(from)) return isFree(to) ? [from] : [from, edgeNode(mesh, from, to)];
    return [isFree(to) ? edgeNode(mesh, from, to) : triangleNode(corner)];
  });
}

export function facetsOf(regions: Region[], mesh: LabelledMesh, noise: number): Facets {
  const regionAt = new Array<Region | undefined>(mesh.sheetOf.length);
  const numbers = new Map<number, number>();
  const points: Vector[] = [];
  const owners: Region[] = [];
  const fixed = new Set<number>();
  for (const region of regions) {
    const add = (node: number, point: Vector): void => {
      if (numbers.has(node)) return;
      numbers.set(node, points.push(point) - 1);
      owners.push(region);
    };
    for (const vertex of region.vertices) {
      regionAt[vertex] = region;
      add(vertex, vectorAt(mesh.vertices, vertex));
    }
    for (const { border } of region.sides) {
      border.chain.forEach((node, rank) => add(node, border.path[rank]));
      for (const node of [border.chain[0], border.chain.at(-1)!]) fixed.add(numbers.get(node)!);
    }
  }
  const isFree = (vertex: number): boolean => regionAt[vertex] !== undefined;
  const cut: number[] = [];
  for (let first = 0; regions.length > 0 && first < mesh.triangles.length; first += 3) {
    if (![0, 1, 2].some((offset) => isFree(mesh.triangles[first + offset]))) continue;
    const polygon = freePart(mesh, first, isFree).flatMap((node) => numbers.get(node) ?? []);
    for (let rank = 2; rank < polygon.length; rank++)
      cut.push(polygon[0], polygon[rank - 1], polygon[rank]);
  }
  const fine: Mesh = { vertices: pack(points), triangles: Uint32Array.from(cut) };
  const finest = Math.max(FINEST_NOISES * noise, FINEST_STEPS * mesh.step);
  const kept = simplify(fine, fixed, [finest, Math.max(finest, mesh.step)], MOST_FACETS);
  const byRegion = new Map<Region, Vector[][]>(regions.map((region) => [region, []]));
  for (const corners of vectorsOf(kept))
    byRegion.get(owners[corners[0]])!.push(corners.map((corner) => points[corner]));
  return byRegion;
}
