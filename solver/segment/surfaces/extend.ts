/**
 * Most of a small fillet or chamfer lies within its neighbours' bands, so only stretches of it are
 * left over to be found. Each stretch is followed on through its neighbours' points.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { isNarrow } from './gaps.ts';
import { GROWTH_BAND } from './grow.ts';
import { membersOf, refitted, type Partition } from './partition.ts';

/** A surface that crosses a face more steeply than this (55°) is not followed through it. */
const CROSSING_COSINE = 0.57;
/** A point changes its face only if its χ² falls by more than this. */
const CLEAR_GAIN = 4;
/** The share of the points passed that must fit better. Noise alone gives about 0.02. */
const LEAST_GAINED = 0.08;
const MOST_STRETCHES = 6;

/** The points passed that fit the face clearly better than their own, if they are more than chance. */
function nextStretch(partition: Partition, label: number, points: number[]): number[] {
  const { graph, labels, surfaces, noises } = partition;
  const { neighbours, degree, positions } = graph;
  const surface = surfaces[label];
  const { total } = noises[label];
  const seen = new Set(points);
  const queue = [...points];
  const gained: number[] = [];
  for (let next = 0; next < queue.length && queue.length < 3 * points.length; next++) {
    for (let slot = queue[next] * degree; slot < (queue[next] + 1) * degree; slot++) {
      const point = neighbours[slot];
      if (labels[point] === label) continue;
      const distance = surface.measureAt(positions, point) / total;
      if (!(Math.abs(distance) < GROWTH_BAND) || seen.has(point)) continue;
      seen.add(point);
      const owner = labels[point] === UNASSIGNED ? undefined : surfaces[labels[point]];
      const before = owner ? owner.measureAt(positions, point) / total : GROWTH_BAND;
      if (owner && Math.abs(owner.alignment(surface)) < CROSSING_COSINE) continue;
      queue.push(point);
      if (before ** 2 - distance ** 2 > CLEAR_GAIN) gained.push(point);
    }
  }
  const passed = queue.length - points.length;
  return gained.length > 3 + LEAST_GAINED * passed ? gained : [];
}

export function extendNarrowFaces(partition: Partition): void {
  const { labels, surfaces } = partition;
  membersOf(partition).forEach((members, label) => {
    if (!isNarrow(partition, members)) return;
    const points = members.filter((point) => labels[point] === label);
    for (let stretch = 0; stretch < MOST_STRETCHES; stretch++) {
      const gained = nextStretch(partition, label, points);
      if (gained.length === 0) break;
      for (const point of gained) {
        labels[point] = label;
        points.push(point);
      }
      surfaces[label] = refitted(partition, surfaces[label], points);
    }
  });
}
