/**
 * Covers a surface with few patches. A piece that does not flatten, or that no plain patch follows, is halved,
 * if possible along a ridge. Neighbouring pieces are then joined again wherever one patch is cheaper than two.
 */
import { distance, mean, scale, vectorAt, type Vector } from '../../../shared/vector.ts';
import { fitPatch, type Fineness } from '../../fit/patches/fit-patch.ts';
import { flatten } from '../../fit/patches/flatten.ts';
import {
  componentsOf,
  curvaturesOf,
  gapBetween,
  linksOf,
  nodeCount,
  subgraph,
  type SurfaceGraph,
} from '../../fit/patches/surface-graph.ts';
import { sampleOf } from '../../geometry/surface.ts';
import type { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { linearRange } from '../../math/ranges.ts';
import { evenly, randomIndices } from '../../math/sampling.ts';
import { shortestPaths } from '../../math/shortest-paths.ts';
import { leastBy, mostBy, sumOf } from '../../math/statistics.ts';

export interface Coverage extends Fineness {
  /** How far a point may be from its patch, in mm. */
  tolerance: number;
  /** A piece with fewer nodes is left bare. */
  fewest: number;
}

export interface CoveredPiece {
  nodes: number[];
  /** Its normal points the way of the graph's. */
  surface: PatchSurface;
  /** What it takes to describe the face and its residuals, in control points. */
  price: number;
}

/** The share of a piece's points that may miss its patch, or lie where that is folded. */
const ASTRAY = 0.02;
/** A piece fills at least this share of its patch. The rest is only guessed, and may curl into the piece. */
const LEAST_FILL = 0.25;
const PROBES = 600;
/** A face counts as much as this many control points. A patch of so many times that price may be halved. */
const FACE_PRICE = 60;
const PLAIN = 8;
/** In halving, a piece's spread counts as much as this change of its unit normal. */
const SPREAD_AS_TURN = 0.5;
/** The smaller half has at least this share of the nodes, or else ridges are ignored. */
const LEAST_HALF = 0.1;

/** The nearest of some nodes to each node, by paths that are dear across ridges, or by plain ones. */
export function nearestSources(graph: SurfaceGraph, sources: number[], ridges = true): Int32Array {
  const { positions } = graph;
  const { spread } = sampleOf({ positions }, randomIndices(nodeCount(graph), PROBES));
  const dearness = curvaturesOf(graph).map((each) => 1 + (ridges ? (each * spread) ** 2 : 0));
  const lengthOf = (a: number, b: number): number =>
    gapBetween(positions, a, b) * (dearness[a] + dearness[b]);
  return shortestPaths(graph, sources, lengthOf).sourceOf;
}

/** The middles of the two clusters that the nodes form, by their normals and places together. */
function twoMiddles({ positions, normals }: SurfaceGraph): number[] {
  const nodes = Array.from(randomIndices(positions.length / 3, PROBES));
  const { spread } = sampleOf({ positions }, nodes);
  const features = nodes.map((node) => [
    scale(vectorAt(positions, node), SPREAD_AS_TURN / spread),
    vectorAt(normals, node),
  ]);
  const apart = (a: Vector[], b: Vector[]): number =>
    distance(a[0], b[0]) ** 2 + distance(a[1], b[1]) ** 2;
  const middleOf = (some: Vector[][]): Vector[] =>
    [0, 1].map((part) => mean(some.map((feature) => feature[part])));
  const clusterings = evenly(features, 4).map((start) => {
    let middles = [start, mostBy(features, (feature) => apart(feature, start))];
    for (let round = 0; round < 6; round++) {
      const [a, b] = middles;
      const clusters = Map.groupBy(features, (feature) => apart(feature, a) < apart(feature, b));
      if (clusters.size === 2) middles = [...clusters.values()].map(middleOf);
    }
    return middles;
  });
  const best = leastBy(clusterings, ([a, b]) =>
    sumOf(features, (feature) => Math.min(apart(feature, a), apart(feature, b))),
  );
  return best.map(
    (middle) => nodes[leastBy([...nodes.keys()], (at) => apart(features[at], middle))],
  );
}

function halves(graph: SurfaceGraph, nodes: number[]): number[][] {
  const piece = subgraph(graph, nodes);
  const middles = twoMiddles(piece);
  const parted = (ridges: boolean): number[][] => {
    const sourceOf = nearestSources(piece, middles, ridges);
    return [0, 1].map((half) => nodes.filter((_, rank) => sourceOf[rank] === half));
  };
  const found = parted(true);
  return found.every(({ length }) => length >= LEAST_HALF * nodes.length) ? found : parted(false);
}

/** The patch that follows a connected piece, if one does. */
function patchOver(
  graph: SurfaceGraph,
  nodes: number[],
  coverage: Coverage,
): CoveredPiece | undefined {
  const { spacing, tolerance, scatter, allowed } = coverage;
  const own = new Set(nodes);
  // A patch that also follows the next nodes runs on smoothly into its neighbours.
  for (const node of nodes) for (const other of linksOf(graph, node)) own.add(other);
  const piece = subgraph(graph, [...own]);
  const parameters = flatten(piece, spacing);
  if (!parameters) return undefined;
  const [width, height] = [0, 1].map((axis) => {
    const [low, high] = linearRange(parameters.filter((_, at) => at % 2 === axis));
    return high - low;
  });
  if (own.size * spacing ** 2 < LEAST_FILL * width * height) return undefined;
  const { positions, normals } = piece;
  const surface = fitPatch({ positions, parameters }, coverage);
  const probes = randomIndices(nodes.length, PROBES);
  let squares = 0;
  const astray = probes.filter((node) => {
    const away = Math.abs(surface.measureAt(positions, node));
    squares += (away * away * nodes.length) / probes.length;
    const [x, y, z] = vectorAt(normals, node);
    const slid = Math.hypot(surface.u - parameters[2 * node], surface.v - parameters[2 * node + 1]);
    const facing = x * surface.normalX + y * surface.normalY + z * surface.normalZ;
    return !(away < tolerance && facing > 0.3 && slid < tolerance + 3 * spacing);
  });
  if (astray.length > ASTRAY * probes.length) return undefined;
  // Scatter costs every patch alike, and only its estimate would differ.
  const misfit = Math.max(0, squares / (scatter ** 2 + allowed ** 2) - 1.3 * nodes.length);
  return { nodes, surface, price: FACE_PRICE + surface.net.length / 3 + misfit / 4 };
}

/** The price of some pieces, against one for each node that is left bare. */
function priceOf(pieces: CoveredPiece[]): number {
  return sumOf(pieces, ({ nodes, price }) => price - nodes.length);
}

/** The cheapest patches that halving finds for a connected piece. */
function divided(graph: SurfaceGraph, nodes: number[], coverage: Coverage): CoveredPiece[] {
  if (nodes.length < coverage.fewest) return [];
  const found = patchOver(graph, nodes, coverage);
  const whole = found ? [found] : [];
  if (nodes.length === 1 || (found && found.price < PLAIN * FACE_PRICE)) return whole;
  const parts = halves(graph, nodes);
  if (parts.some(({ length }) => length === 0)) return whole;
  const pieces = parts.flatMap((part) => divided(graph, part, coverage));
  return found && priceOf(whole) <= priceOf(pieces) ? whole : pieces;
}

/** Joins each piece, the smallest first, to the neighbour with which it shares most, if one patch follows both. */
function joined(graph: SurfaceGraph, found: CoveredPiece[], coverage: Coverage): CoveredPiece[] {
  const owners = new Map(found.flatMap((piece) => piece.nodes.map((node) => [node, piece])));
  const pieces = new Set(found);
  for (const piece of found.toSorted((a, b) => a.nodes.length - b.nodes.length)) {
    const touched = piece.nodes.flatMap((node) =>
      Array.from(linksOf(graph, node), (other) => owners.get(other) ?? piece),
    );
    const contacts = Map.groupBy(
      touched.filter((other) => other !== piece),
      (other) => other,
    );
    for (const [other] of [...contacts].sort((a, b) => b[1].length - a[1].length).slice(0, 2)) {
      const nodes = [...other.nodes, ...piece.nodes];
      const both = patchOver(graph, nodes, coverage);
      if (!both || both.price > piece.price + other.price) continue;
      for (const node of piece.nodes) owners.set(node, other);
      Object.assign(other, both);
      pieces.delete(piece);
      break;
    }
  }
  return [...pieces];
}

/** Covers these nodes of a graph. What no patch follows is left out. */
export function cover(whole: SurfaceGraph, wanted: number[], coverage: Coverage): CoveredPiece[] {
  const near = new Set(wanted);
  for (const node of wanted) for (const other of linksOf(whole, node)) near.add(other);
  const sources = [...near];
  const graph = subgraph(whole, sources);
  const found = componentsOf(subgraph(whole, wanted)).flatMap((nodes) =>
    divided(graph, nodes, coverage),
  );
  return joined(graph, found, coverage).map((piece) => ({
    ...piece,
    nodes: piece.nodes.map((node) => sources[node]),
  }));
}
