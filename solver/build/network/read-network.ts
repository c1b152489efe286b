/**
 * Reads the network off a mesh whose vertices are labelled. Borders run between the vertices, through
 * the middles of the mesh's edges, and a triangle with three labels holds a corner.
 */
import { mean, vectorAt, type Vector } from '../../../shared/vector.ts';
import { evenly } from '../../math/sampling.ts';
import { nextCorner, oppositesOf, piecesOf } from '../../scan/mesh/connectivity.ts';
import type { LabelledMesh } from '../surface/labelled-mesh.ts';
import type { Sheet } from '../../scan/points/oriented-points.ts';
import { chartFor } from './chart.ts';
import { Network, newCorner, type Corner, type Region, type Side } from './network.ts';

const CHART_SAMPLES = 100;

/** The number, beyond those of the mesh's vertices, of the middle of an edge. */
export function edgeNode({ sheetOf: { length } }: LabelledMesh, a: number, b: number): number {
  return (1 + Math.min(a, b)) * length + Math.max(a, b);
}

/** The number, below zero, of the middle of the triangle that has this corner. */
export function triangleNode(corner: number): number {
  return -1 - Math.floor(corner / 3);
}

export function readNetwork(mesh: LabelledMesh, sheets: Sheet[]): Network {
  const { vertices, triangles, sheetOf, fans } = mesh;
  const network = new Network();
  const { pieceOf } = piecesOf(mesh, sheetOf);
  pieceOf.forEach((piece, vertex) => {
    const kind = sheetOf[vertex];
    network.regions[piece] ??= {
      alive: true,
      cost: 0,
      faulty: false,
      kind,
      sheet: sheets[kind],
      sides: [],
      vertices: [],
    };
    network.regions[piece].vertices.push(vertex);
  });

  // A corner of a triangle also stands for the triangle's side that starts there.
  const regionAt = (corner: number): Region => network.regions[pieceOf[triangles[corner]]];
  const divides = (corner: number): boolean =>
    pieceOf[triangles[corner]] !== pieceOf[triangles[nextCorner(corner)]];
  const opposites = oppositesOf(mesh, fans);
  const corners = new Map<number, Corner>();
  for (let first = 0; first < triangles.length; first += 3) {
    if (!divides(first) || !divides(first + 1) || !divides(first + 2)) continue;
    const middle = mean([0, 1, 2].map((offset) => vectorAt(vertices, triangles[first + offset])));
    corners.set(triangleNode(first), newCorner(middle));
  }

  const passed = new Uint8Array(triangles.length);
  const leaving = new Map<number, Side>();
  /** Follows the border that leaves a triangle across this side, to a corner or back to its start. */
  const trace = (start: number): void => {
    const chain: number[] = [];
    const guide: Vector[] = [];
    const addCorner = (corner: number): boolean => {
      const found = corners.get(triangleNode(corner));
      if (found) {
        chain.push(triangleNode(corner));
        guide.push(found.guide);
      }
      return found !== undefined;
    };
    const open = addCorner(start);
    let entry: number;
    for (let exit = start; ;) {
      const [a, b] = [triangles[exit], triangles[nextCorner(exit)]];
      chain.push(edgeNode(mesh, a, b));
      guide.push(mean([vectorAt(vertices, a), vectorAt(vertices, b)]));
      if (passed[exit]) break;
      entry = opposites[exit];
      passed[exit] = passed[entry] = 1;
      if (addCorner(entry)) {
        const { sides } = network.addBorder(
          regionAt(nextCorner(start)),
          regionAt(start),
          chain,
          guide,
        );
        leaving.set(start, sides[0]).set(entry, sides[1]);
        break;
      }
      exit = divides(nextCorner(entry)) ? nextCorner(entry) : nextCorner(nextCorner(entry));
    }
    if (!open) network.addBorder(regionAt(nextCorner(start)), regionAt(start), chain, guide);
  };
  const sidesOf = (node: number): number[] => [0, 1, 2].map((offset) => 3 * (-1 - node) + offset);
  for (const node of corners.keys())
    for (const side of sidesOf(node)) if (!passed[side]) trace(side);
  for (let side = 0; side < triangles.length; side++)
    if (!passed[side] && divides(side)) trace(side);
  for (const [node, corner] of corners)
    network.setRing(
      corner,
      sidesOf(node).map((side) => leaving.get(side)!),
    );

  for (const region of network.regions) {
    if (!region.sheet) continue;
    const samples = evenly(region.vertices, CHART_SAMPLES).map((vertex) =>
      vectorAt(vertices, vertex),
    );
    const outline = evenly(
      region.sides.flatMap(({ border }) => border.guide),
      CHART_SAMPLES,
    );
    region.chart = chartFor(region.sheet.surface, samples, outline);
  }
  return network;
}
