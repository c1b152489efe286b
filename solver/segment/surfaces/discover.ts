/** The move that adds faces: they are grown among the unassigned points, from the flattest neighbourhoods on. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { distance, vectorAt } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { indicesWhere, pick } from '../../math/sampling.ts';
import { leastBy } from '../../math/statistics.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import { attempt } from './attempt.ts';
import { grow, type Region } from './grow.ts';
import { axesBeside, LEAST_FACE_POINTS, Partition } from './partition.ts';
import { graphOf, type PointGraph } from './point-graph.ts';
import { partialSeeds, wholeSeed } from './seeds.ts';

/**
 * What a point costs while it waits for a better face. A true face ends at its edges, and has a
 * misfit of 1. A patch of another shape ends where it leaves its band, which gives about 2.8.
 */
const WAITING_MISFIT = 2.8;
/** A leftover point's neighbours are at most this many of its original neighbourhood radii away. */
const LONGEST_BRIDGE = 2.5;
/** A point is a seed in at most this many rounds. */
const MOST_TRIALS = 2;

/** Points in rising order of roughness, roughly. */
function seedOrder({ count, roughness, reach }: PointGraph): Int32Array {
  const BINS = 1024;
  const binOf = (point: number): number =>
    reach[point] > 0
      ? Math.floor(Math.min(1, roughness[point] / reach[point]) ** 0.5 * BINS)
      : BINS;
  const starts = new Int32Array(BINS + 2);
  for (let point = 0; point < count; point++) starts[binOf(point) + 1]++;
  for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
  const order = new Int32Array(count);
  for (let point = 0; point < count; point++) order[starts[binOf(point)]++] = point;
  return order;
}

/** The first labelling: the faces that are wide enough to hold a whole patch. */
export function growWideFaces(partition: Partition): void {
  discover(partition, new Uint8Array(partition.graph.count));
}

/** The graph of some points alone, in which they have neighbours and normals from their own faces. */
function graphAmong(graph: PointGraph, points: Int32Array): PointGraph {
  const rest = graphOf(pick(graph.positions, points));
  const { positions, neighbours, degree, leastCosines } = rest;
  points.forEach((original, point) => {
    const longest = LONGEST_BRIDGE * graph.reach[original];
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      if (distance(vectorAt(positions, neighbours[slot]), vectorAt(positions, point)) > longest)
        neighbours[slot] = point;
    }
    rest.curvatures[point] = graph.curvatures[original];
    leastCosines[point] = graph.leastCosines[original];
    if (graph.ownNormals || leastCosines[point] > 0)
      rest.normals.set(graph.normals.subarray(3 * original, 3 * original + 3), 3 * point);
  });
  return rest;
}

/** Adds faces among the leftover points, even a chamfer one point wide. Each place is tried until it is `spent`. */
export function addFaces(partition: Partition, spent: Uint8Array): number {
  const { graph, labels, noise, blur } = partition;
  const left = indicesWhere(
    graph.count,
    (point) => labels[point] === UNASSIGNED && !graph.outliers[point],
  );
  if (left.length < LEAST_FACE_POINTS) return 0;
  const rest = new Partition(graphAmong(graph, left), noise, blur);
  const originals = (points: number[]): number[] => points.map((point) => left[point]);
  const tried = Uint8Array.from(left, (point) => +(spent[point]++ >= MOST_TRIALS));
  discover(rest, tried, (points) => axesBeside(partition, originals(points)));
  return rest
    .faces()
    .reverse()
    .filter((label) => {
      const points = originals(rest.pointsOf(label)).filter(
        (point) => labels[point] === UNASSIGNED,
      );
      return (
        points.length >= LEAST_FACE_POINTS &&
        attempt(partition, () => partition.add(rest.surfaces[label], points))
      );
    }).length;
}

/** Grows a face from each place that has not been `tried`. With `axesAt`, narrow faces are sought too. */
function discover(
  partition: Partition,
  tried: Uint8Array,
  axesAt?: (points: number[]) => Axis[],
): void {
  const { graph, labels, noise } = partition;
  const free = (point: number): boolean => labels[point] === UNASSIGNED;
  const rejected = new Uint8Array(graph.count);
  const costOf = ({ points, variance, surface }: Region): number =>
    points.length < LEAST_FACE_POINTS || !(variance < (1.85 - noise.formShare) * noise.total ** 2)
      ? Infinity
      : points.length * (variance / noise.total ** 2 - WAITING_MISFIT) + 6 * surface.freedom;
  for (const seed of seedOrder(graph)) {
    if (tried[seed] || !free(seed) || (!axesAt && graph.outliers[seed])) continue;
    const around = Array.from(neighboursOf(graph, seed));
    const open = around.filter((point) => point !== seed && free(point)).length;
    if (open < graph.degree * (axesAt ? 0.4 : 0.8)) continue;
    for (const point of around) tried[point] = 1;
    const axes = axesAt?.(around) ?? [];
    const regions = [
      wholeSeed(graph, seed, noise, free, axes) ?? [],
      axesAt ? partialSeeds(graph, seed, noise, free, axes) : [],
    ]
      .flat()
      .map((start) => grow(partition, start, { axes, rejected }));
    const best = leastBy(regions, costOf);
    if (best && costOf(best) < 0) partition.add(best.surface, best.points);
    else
      for (const { points } of regions)
        for (const point of points) tried[point] = rejected[point] = 1;
  }
}
