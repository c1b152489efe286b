/** Makes a move, lets the borders settle, and keeps it only if the energy has fallen. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { Surface } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { settleAround } from './borders.ts';
import { FIT_POINTS, LEAST_FACE_POINTS, type Journal, type Partition } from './partition.ts';

/** How much the energy has fallen since the journal began. `sizes` are the faces' sizes then. */
function gainOf(partition: Partition, journal: Journal, sizes: Map<number, number>): number {
  const { graph, labels, surfaces } = partition;
  const { neighbours, degree, outliers } = graph;
  const earlier = (label: number): Surface | undefined =>
    journal.surfaces.get(label) ?? surfaces[label];
  let gain = 0;
  let borders = 0;
  for (const [point, old] of journal.labels) {
    if (!outliers[point])
      gain +=
        partition.misfit(point, earlier(old)) - partition.misfit(point, surfaces[labels[point]]);
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      const other = neighbours[slot];
      const moved = journal.labels.get(other);
      const change = +(old !== (moved ?? labels[other])) - +(labels[point] !== labels[other]);
      // A neighbour that has not moved is not visited, so this point counts for both.
      borders += moved === undefined ? 2 * change : change;
    }
  }
  for (const [label, old] of journal.surfaces) {
    const points = partition.pointsOf(label);
    const some = evenly(points, FIT_POINTS, 0.1);
    for (const point of some) {
      if (journal.labels.has(point)) continue;
      const fall = partition.misfit(point, old) - partition.misfit(point, surfaces[label]);
      gain += (fall * points.length) / some.length;
    }
  }
  for (const [label, size] of sizes)
    gain +=
      partition.price(earlier(label)!, size) -
      partition.price(surfaces[label], partition.sizes[label]);
  return gain + partition.borderPrice * borders;
}

/** The sizes that the faces which a move has touched had before it. A new face's is 0. */
function earlierSizes(
  { labels, sizes, weights }: Partition,
  journal: Journal,
): Map<number, number> {
  const earlier = new Map([...journal.surfaces.keys()].map((label) => [label, sizes[label]]));
  const add = (label: number, change: number): void => {
    if (label !== UNASSIGNED) earlier.set(label, (earlier.get(label) ?? sizes[label]) + change);
  };
  for (const [point, old] of journal.labels) {
    add(old, weights[point]);
    add(labels[point], -weights[point]);
  }
  for (const label of earlier.keys()) if (label >= journal.faces) earlier.set(label, 0);
  return earlier;
}

/** A face is fitted again if a move has changed its size by more than this share. */
const REFIT_SHARE = 0.1;
/** A new face and its borders are adjusted to each other this many times. */
const ROUNDS = 2;

/** `credit` is a gain that the points' misfits do not show. */
export function attempt(partition: Partition, move: () => void, credit = 0): boolean {
  const { counts, surfaces } = partition;
  const journal: Journal = { labels: new Map(), surfaces: new Map(), faces: surfaces.length };
  partition.journal = journal;
  move();
  let sizes = new Map<number, number>();
  for (let round = 0; round < (surfaces.length > journal.faces ? ROUNDS : 1); round++) {
    settleAround(partition, [...journal.labels.keys()]);
    sizes = earlierSizes(partition, journal);
    for (const [label, size] of sizes)
      if (Math.abs(partition.sizes[label] - size) > REFIT_SHARE * size) partition.refit(label);
  }
  partition.journal = undefined;
  const isSound = counts
    .slice(journal.faces)
    .every((count) => count === 0 || count >= LEAST_FACE_POINTS);
  if (isSound && gainOf(partition, journal, sizes) + credit > 1) return true;
  for (const [point, old] of journal.labels) partition.assign(point, old);
  for (const [label, old] of journal.surfaces) partition.reshape(label, old);
  return false;
}
