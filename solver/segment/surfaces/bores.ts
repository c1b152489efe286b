/** Bores in a scan with form error, which the search for faces may miss or leave unfinished. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { quantile } from '../../../shared/statistics.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { cylinderAlong } from '../../geometry/surfaces/cylinder.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import { normalDirections, pairsAbout } from '../../geometry/surfaces/views.ts';
import { evenly } from '../../math/sampling.ts';
import { FACE_BAND } from './borders.ts';
import { isSmooth } from './choose.ts';
import { worthOf } from './discover.ts';
import { surrounds, wrapsAround } from './freeform.ts';
import { Grower, TRIAL_POINTS } from './grow.ts';
import { addFace, FIT_POINTS, membersOf, refitted, type Partition } from './partition.ts';
import { cosineAt, patchAround } from './point-graph.ts';

/** This share of a bore's points at each end is ignored in finding the length within which it is closed. */
const END_SHARE = 0.02;
/** A bore that would gain less than this share of its points has no streak, and is left as it is. */
const LEAST_GAIN = 0.03;
/** A streak tilts the wall by less than 50°; a cross hole or a slot, by more. */
const STREAK_COSINE = 0.64;

/** A trial patch has this many points: enough to reach round a bore that is ten point spacings across. */
const RING_POINTS = 400;

/**
 * A small patch of a narrow bore is as flat as the form error, so it grows into a strip that is then
 * given up. Here the leftover points are tried in patches large enough to go round.
 */
export function discoverBores(partition: Partition): void {
  const { graph, labels, noise } = partition;
  if (isSmooth(noise)) return;
  const free = (point: number): boolean => labels[point] === UNASSIGNED;
  const tried = new Uint8Array(graph.count);
  const grower = new Grower(graph, labels, noise);
  for (let seed = 0; seed < graph.count; seed++) {
    if (tried[seed] || !free(seed) || graph.outliers[seed]) continue;
    const patch = patchAround(graph, seed, RING_POINTS, free);
    for (const point of patch.slice(0, RING_POINTS / 2)) tried[point] = 1;
    if (patch.length < RING_POINTS) continue;
    const sample = sampleOf(graph, evenly(patch, TRIAL_POINTS));
    const start = cylinderAlong(sample, normalDirections(sample)[0]);
    if (!surrounds(start, graph, evenly(patch, TRIAL_POINTS))) continue;
    const { surface, variance } = refine(start, graph.positions, sample.points);
    if (!(variance < 2 * noise.total ** 2)) continue;
    const bore = grower.grow(surface, patch, [], ['cylinder']);
    if (worthOf(bore, noise) > 0 && surrounds(bore.surface, graph, bore.points))
      addFace(partition, bore.points, bore.surface);
  }
}

/**
 * A streak in a CT scan can push one side of a bore out of the band that holds the rest. This gives
 * each cylinder that goes most of the way round the free points that close it.
 */
export function closeBores(partition: Partition): void {
  const { graph, labels, surfaces, noises, noise } = partition;
  const { positions, neighbours, degree } = graph;
  membersOf(partition).forEach((points, label) => {
    const surface = surfaces[label];
    if (surface.type !== 'cylinder' || isSmooth(noises[label])) return;
    if (!wrapsAround(partition, label, points)) return;
    const heights = pairsAbout(positions, evenly(points, FIT_POINTS), surface).filter(
      (_, at) => at % 2,
    );
    const [low, high] = [END_SHARE, 1 - END_SHARE].map((share) => quantile(heights, share));
    const gained = new Set<number>();
    const queue = [...points];
    for (const point of queue) {
      for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
        const other = neighbours[slot];
        if (labels[other] !== UNASSIGNED || gained.has(other)) continue;
        const near = Math.abs(surface.measureAt(positions, other)) < FACE_BAND * noise.total;
        const [, height] = pairsAbout(positions, [other], surface);
        if (
          !near ||
          cosineAt(graph, other, surface) < STREAK_COSINE ||
          height < low ||
          height > high
        )
          continue;
        gained.add(other);
        queue.push(other);
      }
    }
    if (gained.size < LEAST_GAIN * points.length) return;
    for (const point of gained) labels[point] = label;
    surfaces[label] = refitted(partition, surface, queue);
    noises[label] = noise;
  });
}
