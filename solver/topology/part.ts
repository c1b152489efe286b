/** A part as maximal faces and edges, which depend on its shape alone. */
import { STEP_TOLERANCE } from '../../shared/brep-analysis.ts';
import type { Brep } from '../../shared/brep.ts';
import { addScaled, distance, type Vector } from '../../shared/vector.ts';
import type { DistanceField } from '../geometry/surface.ts';
import { sumOf } from '../math/statistics.ts';
import type { Face } from './face.ts';
import { loopsOf } from './loops.ts';
import { mergeEdges, type MaximalEdge } from './maximal-edges.ts';
import { mergeFaces, type MergedSurface } from './maximal-faces.ts';

/** A face with all its pieces. Its centroid is the kernel's, which is inexact where splines bound it. */
export interface MaximalFace extends Face<DistanceField>, MergedSurface {
  edges: number[];
  /** The edges of each boundary, the outer one first. */
  loops: number[][];
  perimeter: number;
  /** The centroid of its edges, which is exact. */
  middle: Vector;
  edgeSlack: number;
}

export interface Part {
  faces: MaximalFace[];
  edges: MaximalEdge[];
  /** The index of the maximal face that each of the file's faces belongs to. */
  mergedInto: Int32Array;
  area: number;
  /** The centroid of its edges, which every global symmetry keeps in place. */
  middle: Vector;
  /** How far the part reaches from `middle`. */
  radius: number;
}

function weightedMean<Item>(
  items: Item[],
  place: (item: Item) => Vector,
  weight: (item: Item) => number,
): Vector {
  const total = sumOf(items, weight);
  return items.reduce(
    (sum, item) => addScaled(sum, place(item), total > 0 ? weight(item) / total : 1 / items.length),
    [0, 0, 0],
  );
}

export function middleOf(edges: MaximalEdge[]): Vector {
  return weightedMean(
    edges,
    ({ centroid }) => centroid,
    ({ length }) => length,
  );
}

const known = new WeakMap<Brep, Part>();

/** Merges faces and edges. That undoes how a file was written, so it uses `STEP_TOLERANCE`, not the user's. */
export function maximalPart(brep: Brep): Part {
  const cached = known.get(brep);
  if (cached) return cached;
  const surfaces = mergeFaces(brep, STEP_TOLERANCE);
  const mergedInto = new Int32Array(brep.faces.length);
  surfaces.forEach(({ pieces }, face) => pieces.forEach((piece) => (mergedInto[piece] = face)));
  const edges = mergeEdges(brep.edges, mergedInto, STEP_TOLERANCE);
  const edgesByFace = surfaces.map((): number[] => []);
  edges.forEach(({ faces }, edge) =>
    new Set(faces).forEach((face) => edgesByFace[face].push(edge)),
  );
  const faces = surfaces.map((surface, face): MaximalFace => {
    const pieces = surface.pieces.map((piece) => brep.faces[piece]);
    const own = edgesByFace[face].map((edge) => edges[edge]);
    const centroid = weightedMean(
      pieces,
      (piece) => piece.centroid,
      ({ area }) => area,
    );
    const neighbours = new Set(
      pieces.flatMap((piece) => piece.neighbours).map((piece) => mergedInto[piece]),
    );
    neighbours.delete(face);
    return {
      ...surface,
      area: sumOf(pieces, ({ area }) => area),
      centroid,
      edges: edgesByFace[face],
      loops: loopsOf(edgesByFace[face], edges),
      perimeter: sumOf(own, ({ length }) => length),
      middle:
        own.length > 0
          ? middleOf(own)
          : surface.primitive?.hasCentre
            ? surface.primitive.point
            : centroid,
      edgeSlack: own.reduce((most, { slack }) => Math.max(most, slack), 0),
      neighbours: [...neighbours],
    };
  });
  const middle =
    edges.length > 0
      ? middleOf(edges)
      : weightedMean(
          faces,
          (face) => face.middle,
          ({ area }) => area,
        );
  const reachOf = (points: Vector[]): number =>
    Math.max(...points.map((point) => distance(point, middle)));
  const radius = [
    ...edges.map(({ probes }) => reachOf(probes)),
    ...faces.map(({ samples }) => reachOf(samples)),
  ].reduce((a, b) => Math.max(a, b));
  const part = { faces, edges, mergedInto, area: sumOf(faces, ({ area }) => area), middle, radius };
  known.set(brep, part);
  return part;
}
