/**
 * Gives the points of a connected piece of a surface parameters that measure about mm along it. A shallow
 * piece is projected on a plane. Any other is unrolled from its middle by the discrete exponential map
 * (Schmidt, Grimm and Wyvill, 2006), in which each point takes the mean of its earlier neighbours' guesses.
 */
import {
  basisAcross,
  DEGREE,
  dot,
  mean,
  normalize,
  vectorAt,
  vectorsOf,
} from '../../../shared/vector.ts';
import { shortestPaths } from '../../math/shortest-paths.ts';
import { gapBetween, nodeCount, type SurfaceGraph } from './surface-graph.ts';

/** A piece is shallow if no normal is farther than this from the mean. */
const SHALLOW = Math.cos(55 * DEGREE);
/** A link is torn if flattening makes it longer by this many spacings and as long again. */
const TORN = 2;
/** Points that lie on each other when flattened are apart in space by more than this many spacings. */
const OVERLAPPING = 5;
/** The share of the points that may be torn or overlap, since normals are noisy. */
const FLAWED = 0.003;

function projected({ positions, normals }: SurfaceGraph): Float64Array | undefined {
  const all = vectorsOf(normals);
  const axis = normalize(mean(all));
  if (all.filter((normal) => !(dot(normal, axis) > SHALLOW)).length > FLAWED * all.length)
    return undefined;
  const axes = basisAcross(axis);
  return new Float64Array(2 * all.length).map((_, at) =>
    dot(vectorAt(positions, at >> 1), axes[at & 1]),
  );
}

/** The node halfway between two that are far apart. */
function middleOf(graph: SurfaceGraph, lengthOf: (a: number, b: number) => number): number {
  const farthest = (from: number): number => shortestPaths(graph, [from], lengthOf).order.at(-1)!;
  const first = farthest(0);
  const { order, sourceOf } = shortestPaths(graph, [first, farthest(first)], lengthOf);
  const meets = (node: number): boolean => {
    for (let slot = graph.starts[node]; slot < graph.starts[node + 1]; slot++)
      if (sourceOf[graph.neighbours[slot]] !== sourceOf[node]) return true;
    return false;
  };
  return order.find(meets) ?? first;
}

function unrolled(graph: SurfaceGraph): Float64Array {
  const { positions: p, normals: n, starts, neighbours } = graph;
  const lengthOf = (a: number, b: number): number => gapBetween(p, a, b);
  const { order } = shortestPaths(graph, [middleOf(graph, lengthOf)], lengthOf);
  const parameters = new Float64Array(2 * nodeCount(graph));
  /** The direction of u at each node that is placed. */
  const e = new Float64Array(p.length);
  const placed = new Uint8Array(nodeCount(graph));
  e.set(basisAcross(vectorAt(n, order[0]))[0], 3 * order[0]);
  placed[order[0]] = 1;
  for (const node of order.slice(1)) {
    const a = 3 * node;
    let count = 0;
    for (let slot = starts[node]; slot < starts[node + 1]; slot++) {
      if (!placed[neighbours[slot]]) continue;
      const b = 3 * neighbours[slot];
      // The least rotation from the neighbour's normal to this one carries its direction along.
      const turn =
        (e[b] * n[a] + e[b + 1] * n[a + 1] + e[b + 2] * n[a + 2]) /
        Math.max(0.1, 1 + n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2]);
      for (let axis = 0; axis < 3; axis++)
        e[a + axis] += e[b + axis] - turn * (n[a + axis] + n[b + axis]);
      count++;
    }
    const length = Math.hypot(e[a], e[a + 1], e[a + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) e[a + axis] /= length;
    for (let slot = starts[node]; slot < starts[node + 1]; slot++) {
      const other = neighbours[slot];
      if (!placed[other]) continue;
      const b = 3 * other;
      let u = 0;
      let v = 0;
      for (let axis = 0; axis < 3; axis++) {
        const i = (axis + 1) % 3;
        const j = (axis + 2) % 3;
        const half = (p[a + axis] - p[b + axis]) / 2;
        u += half * (e[a + axis] + e[b + axis]);
        v += half * (n[a + i] * e[a + j] - n[a + j] * e[a + i]);
        v += half * (n[b + i] * e[b + j] - n[b + j] * e[b + i]);
      }
      parameters[2 * node] += (parameters[2 * other] + u) / count;
      parameters[2 * node + 1] += (parameters[2 * other + 1] + v) / count;
    }
    placed[node] = 1;
  }
  return parameters;
}

/** Whether neighbours stay together in the plane, and other points apart. */
function isOneToOne(graph: SurfaceGraph, parameters: Float64Array, spacing: number): boolean {
  const { positions, starts, neighbours } = graph;
  const cells = new Map<number, number>();
  let flaws = 0;
  for (let node = 0; node < nodeCount(graph); node++) {
    const u = parameters[2 * node];
    const v = parameters[2 * node + 1];
    const cell = Math.floor(u / spacing) * 2 ** 20 + Math.floor(v / spacing);
    const rival = cells.get(cell);
    if (rival === undefined) cells.set(cell, node);
    else if (gapBetween(positions, node, rival) > OVERLAPPING * spacing) flaws++;
    for (let slot = starts[node]; slot < starts[node + 1]; slot++) {
      const other = neighbours[slot];
      const flat = (u - parameters[2 * other]) ** 2 + (v - parameters[2 * other + 1]) ** 2;
      if (flat < (2 * gapBetween(positions, node, other) + TORN * spacing) ** 2) continue;
      flaws++;
      break;
    }
  }
  return flaws <= FLAWED * nodeCount(graph);
}

/** Turns the parameters so that u runs the way in which the piece bends most, which takes the fewest knots. */
function aligned(
  { normals, starts, neighbours }: SurfaceGraph,
  parameters: Float64Array,
): Float64Array {
  let [cosine, sine] = [0, 0];
  for (let node = 0; node < parameters.length / 2; node++) {
    for (let slot = starts[node]; slot < starts[node + 1]; slot++) {
      const other = neighbours[slot];
      const u = parameters[2 * other] - parameters[2 * node];
      const v = parameters[2 * other + 1] - parameters[2 * node + 1];
      const weight = gapBetween(normals, node, other) ** 2 / (u * u + v * v || 1);
      cosine += weight * (u * u - v * v);
      sine += weight * 2 * u * v;
    }
  }
  const angle = Math.atan2(sine, cosine) / 2;
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return parameters.map((value, at) =>
    at & 1 ? c * value - s * parameters[at - 1] : c * value + s * parameters[at + 1],
  );
}

/** Two numbers a node, with ∂/∂u × ∂/∂v along the normals. Undefined if the piece would tear or overlap. */
export function flatten(graph: SurfaceGraph, spacing: number): Float64Array | undefined {
  for (const map of [projected, unrolled]) {
    const parameters = map(graph);
    if (parameters && isOneToOne(graph, parameters, spacing)) return aligned(graph, parameters);
  }
  return undefined;
}
