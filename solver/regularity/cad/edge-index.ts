/** What the searches for partial symmetry know of a part's edges. */
import type { Isometry } from '../../../shared/isometry.ts';
import { sumOf } from '../../math/statistics.ts';
import { EDGE_FACTOR, type Matcher } from '../matching/matcher.ts';

export interface EdgeIndex {
  /** Each edge's weight: every face shares its area among its edges by length. The weights add up to 1. */
  weights: number[];
  /** Edges of the same length, shortest first. */
  classes: number[][];
  classOf: Int32Array;
  /** How far each edge may be from its counterpart. */
  reaches: number[];
  /** A quick estimate of the share of weight that an isometry keeps. */
  estimate(isometry: Isometry): number;
}

const SAMPLED_EDGES = 40;

/** Sorts items by value, and splits them wherever the gap exceeds the reaches on either side. */
export function runsOf(
  items: number[],
  values: ArrayLike<number>,
  reaches: ArrayLike<number>,
): number[][] {
  const runs: number[][] = [];
  let last = -1;
  for (const item of items.toSorted((a, b) => values[a] - values[b])) {
    if (last < 0 || values[item] - values[last] > Math.max(reaches[item], reaches[last]))
      runs.push([]);
    runs[runs.length - 1].push(item);
    last = item;
  }
  return runs;
}

export function indexEdges(matcher: Matcher): EdgeIndex {
  const { edges, faces, area } = matcher.part;
  const weights = edges.map((edge) =>
    sumOf(edge.faces, (face) => (faces[face].area * edge.length) / faces[face].perimeter / area),
  );
  const reaches = edges.map(({ slack }) => EDGE_FACTOR * matcher.tolerance + 2 * slack);
  const classes = runsOf(
    [...edges.keys()],
    edges.map(({ length }) => length),
    reaches,
  );
  const classOf = new Int32Array(edges.length);
  classes.forEach((members, index) => members.forEach((edge) => (classOf[edge] = index)));
  const sampled = new Map<number, number>();
  let due = 0.5;
  for (const edge of classes.flat()) {
    for (due -= weights[edge] * SAMPLED_EDGES; due < 0; due++)
      sampled.set(edge, (sampled.get(edge) ?? 0) + 1 / SAMPLED_EDGES);
  }
  const sample = [...sampled];
  const estimate = (isometry: Isometry): number =>
    edges.length === 0
      ? 1
      : sumOf(sample, ([edge, share]) =>
          matcher.edgeImages(isometry, edge).length > 0 ? share : 0,
        );
  return { weights, classes, classOf, reaches, estimate };
}
