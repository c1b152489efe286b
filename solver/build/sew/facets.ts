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
/** A patch of up to this many vertices only mends a corner, and a few facets within this many steps will do. */
const SMALL_PATCH = 1000;
const ROUGH_STEPS = 1.5;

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

function facetsWithin(regions: Region[], mesh: LabelledMesh, finest: number): Facets {
  const free = new Set(regions.flatMap(({ vertices }) => vertices));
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
    for (const vertex of region.vertices) add(vertex, vectorAt(mesh.vertices, vertex));
    for (const { border } of region.sides) {
      border.chain.forEach((node, rank) => add(node, border.path[rank]));
      for (const node of [border.chain[0], border.chain.at(-1)!]) fixed.add(numbers.get(node)!);
    }
  }
  const { starts, corners } = mesh.fans;
  const touched = new Set<number>();
  for (const vertex of free)
    for (const corner of corners.subarray(starts[vertex], starts[vertex + 1]))
      touched.add(corner - (corner % 3));
  const isFree = (vertex: number): boolean => free.has(vertex);
  const cut: number[] = [];
  for (const first of touched) {
    const polygon = freePart(mesh, first, isFree).flatMap((node) => numbers.get(node) ?? []);
    for (let rank = 2; rank < polygon.length; rank++)
      cut.push(polygon[0], polygon[rank - 1], polygon[rank]);
  }
  const fine: Mesh = { vertices: pack(points), triangles: Uint32Array.from(cut) };

  const kept = simplify(fine, fixed, [finest, Math.max(finest, mesh.step)], MOST_FACETS);
  const byRegion = new Map<Region, Vector[][]>(regions.map((region) => [region, []]));
  for (const corners of vectorsOf(kept))
    byRegion.get(owners[corners[0]])!.push(corners.map((corner) => points[corner]));
  return byRegion;
}

/** With `rough`, small patches get as few facets as can close them. */
export function facetsOf(
  regions: Region[],
  mesh: LabelledMesh,
  noise: number,
  rough: boolean,
): Facets {
  const fine = Math.max(FINEST_NOISES * noise, FINEST_STEPS * mesh.step);
  const byTolerance = Map.groupBy(regions, ({ vertices }) =>
    rough && vertices.length <= SMALL_PATCH ? Math.max(fine, ROUGH_STEPS * mesh.step) : fine,
  );
  return new Map(
    [...byTolerance].flatMap(([tolerance, some]) => [...facetsWithin(some, mesh, tolerance)]),
  );
}
