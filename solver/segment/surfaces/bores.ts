/** A streak in a CT scan can push one side of a bore out of the band that holds the rest of it. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { quantile } from '../../../shared/statistics.ts';
import { FACE_BAND } from './borders.ts';
import { isSmooth } from './choose.ts';
import { cosineAt } from './field.ts';
import { wrapsAround } from './freeform.ts';
import { FIT_POINTS, membersOf, type Partition } from './partition.ts';
import { refine, thin } from './refine.ts';
import { pairsAbout } from './starts.ts';

/** The share of a bore's points, at each end, beyond which nothing is taken. */
const END_SHARE = 0.02;
/** A bore that gains less than this share has no streak. */
const LEAST_GAIN = 0.03;
/** A streak tilts the wall by less than 50°; a cross hole or a slot, by more. */
const STREAK_COSINE = 0.64;

/** Gives each cylinder that goes most of the way round the free points that close it. */
export function closeBores(partition: Partition): void {
  const { field, labels, surfaces, noises, noise } = partition;
  const { positions, neighbours, degree } = field;
  membersOf(partition).forEach((points, label) => {
    const surface = surfaces[label];
    if (surface.type !== 'cylinder' || isSmooth(noises[label])) return;
    if (!wrapsAround(partition, label, points)) return;
    const heights = pairsAbout(positions, thin(points, FIT_POINTS), surface).filter(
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
          cosineAt(field, other, surface) < STREAK_COSINE ||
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
    surfaces[label] = refine(surface, positions, thin(queue, FIT_POINTS)).surface;
    noises[label] = noise;
  });
}
