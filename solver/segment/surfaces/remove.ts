/** The move that removes a face, and gives its points to its neighbours. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import { attempt } from './attempt.ts';
import { bordersOf, LEAST_FACE_POINTS, TRIAL_POINTS, type Partition } from './partition.ts';

function remove(partition: Partition, label: number): boolean {
  const { surfaces, sizes, borderPrice } = partition;
  const points = partition.pointsOf(label).slice();
  const trial = evenly(points, TRIAL_POINTS);
  const borders = bordersOf(partition, trial);
  const others = borders.map(([other]) => other);
  const heirs = [UNASSIGNED, ...others];
  const heirOf = (point: number): number =>
    leastBy(heirs, (heir) => partition.misfit(point, surfaces[heir]));
  const move = (): void => {
    const chosen = points.map(heirOf);
    points.forEach((point, at) => partition.assign(point, chosen[at]));
  };
  if (points.length < LEAST_FACE_POINTS) {
    move();
    return true;
  }
  // Most faces are plainly needed, even if each point could go to the surface that suits it best.
  const loss = sumOf(trial, (point) => {
    const heir = heirOf(point);
    const price =
      heir === UNASSIGNED
        ? 0
        : partition.price(surfaces[heir], sizes[heir] + sizes[label]) -
          partition.price(surfaces[heir], sizes[heir]);
    return (
      partition.misfit(point, surfaces[heir]) -
      partition.misfit(point, surfaces[label]) +
      price / points.length
    );
  });
  const border = 2 * borderPrice * sumOf(borders, ([, { length }]) => length);
  if (
    ((loss - border) * points.length) / trial.length >
    partition.price(surfaces[label], sizes[label])
  )
    return false;
  return (
    partition.isUntried('remove', [label, ...others.toSorted((a, b) => a - b)]) &&
    attempt(partition, move)
  );
}

export function removeFaces(partition: Partition): number {
  return partition
    .faces()
    .filter((label) => partition.counts[label] > 0 && remove(partition, label)).length;
}
