/** Finds new faces among the unassigned points, from the flattest neighbourhoods on. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { Noise } from './choose.ts';
import { fieldOf, positionsAt, type Field } from './field.ts';
import { Grower, type Region } from './grow.ts';
import {
  LEAST_FACE_POINTS,
  axesBeside,
  emptyPartition,
  relabel,
  type Partition,
} from './partition.ts';
import { UNKNOWNS } from './refine.ts';
import { partialSprouts, wholeSprout } from './seeds.ts';
import type { Axis } from './surface.ts';

/** In variances. A surface that merely cuts through other faces fills its band evenly, giving 3. */
const MOST_VARIANCE = 2;
/** Among leftover points, a neighbour is at most this many of the point's first reaches away. */
const LONGEST_BRIDGE = 2.5;

/** Points in rising order of roughness, roughly. */
export function seedOrder({ count, roughness, reach }: Field): Int32Array {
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
function worthOf({ points, variance, surface }: Region, noise: Noise): number {
  const misfit = variance / noise.total ** 2;
  if (!(misfit < MOST_VARIANCE) || points.length < LEAST_FACE_POINTS) return 0;
  return points.length * (1 - misfit / 3) - 2 * UNKNOWNS[surface.type];
}

function discover(partition: Partition, axesAt?: (points: number[]) => Axis[]): void {
  const { field, labels, noise, surfaces } = partition;
  const { neighbours, degree } = field;
  const grower = new Grower(field, labels, noise);
  const tried = new Uint8Array(field.count);
  const free = (point: number): boolean => labels[point] === UNASSIGNED;
  const order = seedOrder(field);
  for (let rank = 0; rank < order.length; rank++) {
    const seed = order[rank];
    if (tried[seed] || labels[seed] !== UNASSIGNED) continue;
    const around = Array.from(neighbours.subarray(seed * degree, (seed + 1) * degree));
    const open = around.filter((point) => point !== seed && free(point)).length;
    if (open < degree * (axesAt ? 0.4 : 0.8)) continue;
    for (const point of around) tried[point] = 1;
    const axes = axesAt?.(around) ?? [];
    const whole = wholeSprout(field, seed, noise, free, axes);
    const sprouts = whole ? [whole] : [];
    if (axesAt) sprouts.push(...partialSprouts(field, seed, noise, free, axes));
    let best: Region | undefined;
    for (const { surface, patch } of sprouts) {
      const region = grower.grow(surface, patch, axes);
      if (worthOf(region, noise) > (best ? worthOf(best, noise) : 0)) best = region;
      else if (!best) for (const point of region.points) tried[point] = 1;
    }
    if (best) relabel(partition, best.points, surfaces.push(best.surface) - 1);
  }
}

/** Faces wide enough to hold a whole patch. */
export function discoverWideFaces(partition: Partition): void {
  discover(partition);
}

/**
 * Seen alone, leftover points have neighbours and normals from their own narrow faces, and reach
 * across the gaps of a chamfer one point wide. Returns whether any face was found.
 */
export function discoverNarrowFaces(partition: Partition): boolean {
  const { field, labels, noise, surfaces } = partition;
  const left: number[] = [];
  for (let point = 0; point < field.count; point++) {
    if (labels[point] === UNASSIGNED) left.push(point);
  }
  if (left.length < LEAST_FACE_POINTS) return false;
  const rest = emptyPartition(fieldOf(positionsAt(field.positions, left)), noise);
  const { positions, neighbours, degree, leastCosines } = rest.field;
  left.forEach((original, point) => {
    leastCosines[point] = 0;
    const longest = (LONGEST_BRIDGE * field.reach[original]) ** 2;
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      let square = 0;
      for (let axis = 0; axis < 3; axis++) {
        square += (positions[3 * neighbours[slot] + axis] - positions[3 * point + axis]) ** 2;
      }
      if (square > longest) neighbours[slot] = point;
    }
    if (field.leastCosines[original] === 0) return;
    leastCosines[point] = field.leastCosines[original];
    rest.field.normals.set(field.normals.subarray(3 * original, 3 * original + 3), 3 * point);
  });
  discover(rest, (points) =>
    axesBeside(
      partition,
      points.map((point) => left[point]),
    ),
  );
  left.forEach((original, point) => {
    if (rest.labels[point] !== UNASSIGNED) labels[original] = surfaces.length + rest.labels[point];
  });
  surfaces.push(...rest.surfaces);
  return rest.surfaces.length > 0;
}
