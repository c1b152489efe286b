/** Finds new faces among the unassigned points, from the flattest neighbourhoods on. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { distance, vectorAt } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { pick } from '../../math/sampling.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import { isSmooth, type Noise } from './choose.ts';
import { Grower, type Region } from './grow.ts';
import {
  addFace,
  axesBeside,
  emptyPartition,
  LEAST_FACE_POINTS,
  membersOf,
  type Partition,
} from './partition.ts';
import { graphOf, type PointGraph } from './point-graph.ts';
import { partialSeeds, wholeSeed } from './seeds.ts';

/**
 * The largest systematic error of a face, as a multiple of the noise's variance. A true face ends at
 * its edges. A patch of another shape ends where it leaves its band, which gives about 1.8.
 */
const MOST_SYSTEMATIC = 0.85;
/** A leftover point's neighbours are at most this many of its original neighbourhood radii away. */
const LONGEST_BRIDGE = 2.5;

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

/** What a region explains, less what its unknowns cost, in points. */
export function worthOf({ points, variance, surface }: Region, noise: Noise): number {
  const misfit = variance / noise.total ** 2;
  if (!(misfit < 1 - noise.formShare + MOST_SYSTEMATIC) || points.length < LEAST_FACE_POINTS)
    return 0;
  return points.length * (1 - misfit / 3) - 2 * surface.freedom;
}

function discover(
  partition: Partition,
  tried: Uint8Array,
  barren?: Uint8Array,
  axesAt?: (points: number[]) => Axis[],
): void {
  const { graph, labels, noise } = partition;
  const { degree } = graph;
  const grower = new Grower(graph, labels, noise);

  const free = (point: number): boolean => labels[point] === UNASSIGNED;
  const order = seedOrder(graph);
  for (let rank = 0; rank < order.length; rank++) {
    const seed = order[rank];
    if (tried[seed] || labels[seed] !== UNASSIGNED || (!axesAt && graph.outliers[seed])) continue;
    const around = Array.from(neighboursOf(graph, seed));
    const open = around.filter((point) => point !== seed && free(point)).length;
    if (open < degree * (axesAt ? 0.4 : 0.8)) continue;
    for (const point of around) tried[point] = 1;
    const axes = axesAt?.(around) ?? [];
    const whole = wholeSeed(graph, seed, noise, free, axes);
    const starts = whole ? [whole] : [];
    if (axesAt && (!whole || isSmooth(noise)))
      starts.push(...partialSeeds(graph, seed, noise, free, axes));
    let best: Region | undefined;
    for (const { surface, patch } of starts) {
      const region = grower.grow(surface, patch, axes);
      if (worthOf(region, noise) > (best ? worthOf(best, noise) : 0)) best = region;
      else if (!best) {
        for (const point of region.points) tried[point] = 1;
        if (!isSmooth(noise)) for (const point of region.points) grower.rejected[point] = 1;
      }
    }
    if (!best) continue;
    const { points, surface } = best;
    const facet =
      surface.type === 'plane' &&
      barren &&
      2 * points.filter((point) => barren[point]).length > points.length;
    if (!facet) addFace(partition, points, surface);
  }
}

/** Finds the faces that are wide enough to hold a whole patch. None starts from a point marked `barren`. */
export function discoverWideFaces(partition: Partition, barren?: Uint8Array): void {
  discover(partition, barren?.slice() ?? new Uint8Array(partition.graph.count), barren);
}

/** Whether a point lies well inside a smooth free area, where wide faces have been sought. */
function hadItsChance({ graph, labels, noise }: Partition, point: number): boolean {
  const { neighbours, degree, roughness } = graph;
  if (noise.formShare === 0 || roughness[point] > noise.total) return false;
  for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
    if (labels[neighbours[slot]] !== UNASSIGNED) return false;
  }
  return true;
}

/**
 * Finds narrow faces among the leftover points. Seen alone, these have neighbours and normals from
 * their own faces, even across the gaps of a chamfer one point wide. Returns whether any was found.
 */
export function discoverNarrowFaces(partition: Partition, barren?: Uint8Array): boolean {
  const { graph, labels, noise } = partition;
  const left: number[] = [];
  for (let point = 0; point < graph.count; point++) {
    if (labels[point] === UNASSIGNED && !graph.outliers[point]) left.push(point);
  }
  if (left.length < LEAST_FACE_POINTS) return false;
  const rest = emptyPartition(graphOf(pick(graph.positions, left)), noise);
  const { positions, neighbours, degree, leastCosines } = rest.graph;
  left.forEach((original, point) => {
    leastCosines[point] = 0;
    const longest = LONGEST_BRIDGE * graph.reach[original];
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      if (distance(vectorAt(positions, neighbours[slot]), vectorAt(positions, point)) > longest)
        neighbours[slot] = point;
    }
    if (graph.leastCosines[original] === 0) return;
    leastCosines[point] = graph.leastCosines[original];
    rest.graph.normals.set(graph.normals.subarray(3 * original, 3 * original + 3), 3 * point);
  });
  const spent = Uint8Array.from(
    left,
    (point) => barren?.[point] || +hadItsChance(partition, point),
  );
  discover(rest, spent, barren && Uint8Array.from(left, (point) => barren[point]), (points) =>
    axesBeside(
      partition,
      points.map((point) => left[point]),
    ),
  );
  membersOf(rest).forEach((points, label) => {
    addFace(
      partition,
      points.map((point) => left[point]),
      rest.surfaces[label],
    );
  });
  return rest.surfaces.length > 0;
}
