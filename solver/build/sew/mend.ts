/** Patches for the places of a mesh that no face of the model explains. */
import { graphOf, withSmoothNormals } from '../../fit/patches/surface-graph.ts';
import { indicesWhere, pick } from '../../math/sampling.ts';
import { measureFacets, vertexNormals } from '../../scan/mesh/mesh-normals.ts';
import { FREE, type Sheet } from '../../scan/points/oriented-points.ts';
import { cover } from '../../segment/patches/cover.ts';
import { neighboursAt, type LabelledMesh } from '../surface/labelled-mesh.ts';

/** The mesh's vertices lie this many steps apart. */
const SPACING = 0.8;
/** A patch may miss the mesh by this many noises or steps, whichever is more. The mesh blunts sharp edges. */
const NOISES = 3;
const STEPS = 0.6;

/** Gives the free vertices new sheets, wherever a patch follows them. */
export function mend(mesh: LabelledMesh, sheets: Sheet[], noise: number): void {
  const { sheetOf, step } = mesh;
  const free = Array.from(indicesWhere(sheetOf.length, (vertex) => sheetOf[vertex] === FREE));
  if (free.length === 0) return;
  const nodes = [...new Set([...free, ...free.flatMap((vertex) => neighboursAt(mesh, vertex))])];
  const numbers = new Map(nodes.map((vertex, node) => [vertex, node]));
  const graph = graphOf(
    pick(mesh.vertices, nodes),
    pick(vertexNormals(mesh, measureFacets(mesh)), nodes),
    nodes.map((vertex) => neighboursAt(mesh, vertex).flatMap((other) => numbers.get(other) ?? [])),
  );
  const tolerance = Math.max(NOISES * noise, STEPS * step);
  const pieces = cover(withSmoothNormals(graph), [...free.keys()], {
    spacing: SPACING * step,
    scatter: 0,
    allowed: Math.max(noise / 2, step / 20),
    tolerance,
    fewest: 1,
  });
  for (const { nodes: own, surface } of pieces) {
    for (const node of own) sheetOf[nodes[node]] = sheets.length;
    sheets.push({ surface, sense: 1 });
  }
}
