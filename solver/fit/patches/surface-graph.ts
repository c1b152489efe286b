/** A piece of a surface as points with oriented normals, each linked to its neighbours. */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { pick } from '../../math/sampling.ts';
import type { Graph } from '../../math/shortest-paths.ts';
import { neighbourGraph, neighboursOf } from '../../scan/points/neighbours.ts';

export interface SurfaceGraph extends Graph {
  positions: Float64Array;
  normals: Float64Array;
}

const NEIGHBOURS = 10;
/** Neighbours whose normals differ by more than this lie on the two sides of a wall. */
const OPPOSED = 2 * Math.sin(60 * DEGREE);

export function nodeCount({ starts }: Graph): number {
  return starts.length - 1;
}

export function linksOf({ starts, neighbours }: Graph, node: number): Int32Array {
  return neighbours.subarray(starts[node], starts[node + 1]);
}

/** The distance between two entries of an array that holds three numbers a node. */
export function gapBetween(values: Float64Array, a: number, b: number): number {
  const x = values[3 * a] - values[3 * b];
  const y = values[3 * a + 1] - values[3 * b + 1];
  const z = values[3 * a + 2] - values[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The graph that has these lists of neighbours. */
export function graphOf(
  positions: Float64Array,
  normals: Float64Array,
  lists: number[][],
): SurfaceGraph {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach(({ length }, node) => (starts[node + 1] = starts[node] + length));
  const neighbours = new Int32Array(starts[lists.length]);
  lists.forEach((list, node) => neighbours.set(list, starts[node]));
  return { positions, normals, starts, neighbours };
}

/** The links of each point, both ways, without those through a thin wall. */
export function linkedPoints(positions: Float64Array, normals: Float64Array): SurfaceGraph {
  const nearest = neighbourGraph(positions, NEIGHBOURS);
  const lists = Array.from(nearest.reach, (): number[] => []);
  lists.forEach((list, point) => {
    for (const other of neighboursOf(nearest, point)) {
      if (gapBetween(normals, point, other) > OPPOSED || list.includes(other)) continue;
      list.push(other);
      lists[other].push(point);
    }
  });
  return graphOf(positions, normals, lists);
}

/** The graph of these nodes alone, numbered in this order. */
export function subgraph(graph: SurfaceGraph, nodes: number[]): SurfaceGraph {
  const numbers = new Int32Array(nodeCount(graph));
  nodes.forEach((node, rank) => (numbers[node] = rank + 1));
  const starts = new Int32Array(nodes.length + 1);
  const neighbours: number[] = [];
  nodes.forEach((node, rank) => {
    for (let slot = graph.starts[node]; slot < graph.starts[node + 1]; slot++)
      if (numbers[graph.neighbours[slot]]) neighbours.push(numbers[graph.neighbours[slot]] - 1);
    starts[rank + 1] = neighbours.length;
  });
  const [positions, normals] = [graph.positions, graph.normals].map((each) => pick(each, nodes));
  return { positions, normals, starts, neighbours: Int32Array.from(neighbours) };
}

/** The nodes of each connected piece, the largest first. */
export function componentsOf(graph: Graph): number[][] {
  const nodes = [...Array(nodeCount(graph)).keys()];
  const sets = new DisjointSets(nodes.length);
  for (const node of nodes) for (const other of linksOf(graph, node)) sets.join(node, other);
  return [...Map.groupBy(nodes, (node) => sets.find(node)).values()].sort(
    (a, b) => b.length - a.length,
  );
}

/** The same graph, with each normal averaged over its neighbours. */
export function withSmoothNormals(graph: SurfaceGraph): SurfaceGraph {
  const { starts, neighbours } = graph;
  const normals = graph.normals.slice();
  for (let node = 0, at = 0; node < nodeCount(graph); node++, at += 3) {
    for (let slot = starts[node]; slot < starts[node + 1]; slot++)
      for (let axis = 0; axis < 3; axis++)
        normals[at + axis] += graph.normals[3 * neighbours[slot] + axis];
    const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] /= length;
  }
  return { ...graph, normals };
}

/** How fast the normal turns at each node, in radians a mm. */
export function curvaturesOf(graph: SurfaceGraph): Float64Array {
  const { positions, normals, starts, neighbours } = graph;
  return new Float64Array(nodeCount(graph)).map((_, node) => {
    let turns = 0;
    let lengths = 0;
    for (let slot = starts[node]; slot < starts[node + 1]; slot++) {
      turns += gapBetween(normals, node, neighbours[slot]) ** 2;
      lengths += gapBetween(positions, node, neighbours[slot]) ** 2;
    }
    return Math.sqrt(turns / (lengths || 1));
  });
}
