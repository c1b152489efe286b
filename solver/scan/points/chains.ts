/**
 * Puts nodes in order. A spanning forest over the short steps gives sure paths, without the spurs
 * that outliers make; their ends are then linked across gaps, the straightest and shortest first.
 */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { quantile } from '../../../shared/statistics.ts';
import { PointTree } from '../../math/point-tree.ts';
import { neighbourGraph } from './neighbours.ts';

export interface Chain {
  nodes: number[];
  closed: boolean;
}

const NEIGHBOURS = 6;
/** A step of at most this many local point spacings surely follows the curve. */
const SURE_STEP = 1.7;
/** The widest gap that random sampling leaves among 100,000 points, in point spacings. */
export const WIDEST_GAP = 12;
/** A path closes on itself only across a gap of less than this share of its length. */
const CLOSING_SHARE = 0.3;
/** A side branch of fewer nodes is a spur. */
const LEAST_BRANCH = 4;

type Edge = [cost: number, from: number, to: number];

function separation(nodes: Float64Array, a: number, b: number): number {
  return Math.sqrt((nodes[3 * a] - nodes[3 * b]) ** 2 + (nodes[3 * a + 1] - nodes[3 * b + 1]) ** 2);
}

/** Takes the longest path out of each tree, then out of the branches that are left. */
function longestPaths(links: number[][]): number[][] {
  const taken = new Uint8Array(links.length);
  const parents = new Int32Array(links.length);
  const farthest = (start: number): number => {
    const queue = [start];
    parents[start] = -1;
    for (const node of queue) {
      for (const next of links[node]) {
        if (taken[next] || next === parents[node]) continue;
        parents[next] = node;
        queue.push(next);
      }
    }
    return queue[queue.length - 1];
  };
  const paths: number[][] = [];
  for (let start = 0; start < links.length; start++) {
    while (!taken[start]) {
      const path: number[] = [];
      for (let node = farthest(farthest(start)); node >= 0; node = parents[node]) path.push(node);
      const branch = path.some((node) => links[node].some((next) => taken[next]));
      for (const node of path) taken[node] = 1;
      if (!branch || path.length >= LEAST_BRANCH) paths.push(path);
    }
  }
  return paths;
}

/** Links the ends of paths. For each (2 × path, + 1 for its last node), gives the end it joins, or -1. */
function linkEnds(nodes: Float64Array, paths: number[][], spacings: Float64Array): Int32Array {
  const inward = (end: number, steps: number): number => {
    const path = paths[end >> 1];
    const depth = Math.min(steps, path.length - 1);
    return path[end & 1 ? path.length - 1 - depth : depth];
  };
  const tips = Array.from({ length: 2 * paths.length }, (_, end) => inward(end, 0));
  const facing = (end: number, target: number): number => {
    const [tip, back] = [tips[end], inward(end, 2)];
    const product = [0, 1].reduce(
      (sum, axis) =>
        sum +
        (nodes[3 * tip + axis] - nodes[3 * back + axis]) *
          (nodes[3 * target + axis] - nodes[3 * tip + axis]),
      0,
    );
    const lengths = separation(nodes, tip, back) * separation(nodes, tip, target);
    return lengths > 0 ? product / lengths : 0.7;
  };
  const positions = Float64Array.from(
    tips.flatMap((tip) => [nodes[3 * tip], nodes[3 * tip + 1], 0]),
  );
  const { degree, neighbours } = neighbourGraph(positions, 2 * NEIGHBOURS);
  const edges: Edge[] = [];
  tips.forEach((tip, end) => {
    for (const other of neighbours.subarray(end * degree, (end + 1) * degree)) {
      const gap = separation(nodes, tip, tips[other]);
      if (gap > WIDEST_GAP * Math.min(spacings[tip], spacings[tips[other]])) continue;
      edges.push([gap * (3 - facing(end, tips[other]) - facing(other, tip)), end, other]);
    }
  });
  const lengths = paths.map((path) =>
    path.reduce((sum, node, at) => sum + separation(nodes, node, path[Math.max(0, at - 1)]), 0),
  );
  const partners = new Int32Array(tips.length).fill(-1);
  const sets = new DisjointSets(paths.length);
  for (const [, end, other] of edges.sort((a, b) => a[0] - b[0])) {
    if (partners[end] >= 0 || partners[other] >= 0) continue;
    const gap = separation(nodes, tips[end], tips[other]);
    const [a, b] = [sets.find(end >> 1), sets.find(other >> 1)];
    if (a === b && gap >= CLOSING_SHARE * lengths[a]) continue;
    if (sets.join(a, b)) lengths[sets.find(a)] = lengths[a] + lengths[b] + gap;
    partners[end] = other;
    partners[other] = end;
  }
  return partners;
}

/** Orders nodes into chains. `spacing` is the scan's, which pooled copies of the same few points would hide. */
export function findChains(nodes: Float64Array, spacing: number): Chain[] {
  const count = nodes.length / 3;
  if (count < 2) return [];
  const { degree, neighbours, reach } = neighbourGraph(nodes, NEIGHBOURS, new PointTree(nodes));
  const local = reach.map((distance) => (2 * distance) / degree);
  const edges: Edge[] = [];
  for (let node = 0; node < count; node++) {
    for (let rank = 0; rank < degree; rank++) {
      const other = neighbours[node * degree + rank];
      const step = separation(nodes, node, other);
      if (step <= SURE_STEP * Math.min(local[node], local[other])) edges.push([step, node, other]);
    }
  }
  const links = Array.from({ length: count }, (): number[] => []);
  const sets = new DisjointSets(count);
  for (const [, a, b] of edges.sort((first, second) => first[0] - second[0])) {
    if (!sets.join(a, b)) continue;
    links[a].push(b);
    links[b].push(a);
  }
  const paths = longestPaths(links);
  const usual = Math.max(spacing, quantile(local, 0.5));
  const partners = linkEnds(
    nodes,
    paths,
    local.map((own) => Math.max(own / 2, usual)),
  );

  const chains: Chain[] = [];
  const seen = new Uint8Array(paths.length);
  for (const closed of [false, true]) {
    partners.forEach((partner, first) => {
      if (seen[first >> 1] || (!closed && partner >= 0)) return;
      const parts: number[][] = [];
      for (let end = first; end >= 0 && !seen[end >> 1]; end = partners[end ^ 1]) {
        seen[end >> 1] = 1;
        parts.push(end & 1 ? paths[end >> 1].toReversed() : paths[end >> 1]);
      }
      chains.push({ nodes: parts.flat(), closed });
    });
  }
  return chains;
}
