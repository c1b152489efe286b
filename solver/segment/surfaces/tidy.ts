/** Corrects what greedy growth got wrong: types, faces found twice, and faces that are not needed. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { FACE_BAND, settleBorders } from './borders.ts';
import { chooseSurface, priceOfUnknown } from './choose.ts';
import { splitFaces } from './connect.ts';
import { misfitOf } from './corner.ts';
import { extendNarrowFaces } from './extend.ts';
import { TRIAL_POINTS } from './grow.ts';
import { mergeFaces } from './merge.ts';
import {
  axesBeside,
  contactsOf,
  FIT_POINTS,
  LEAST_FACE_POINTS,
  membersOf,
  refitted,
  relabel,
  type Partition,
} from './partition.ts';

export function refitFaces(
  partition: Partition,
  thorough = false,
  trialPoints = TRIAL_POINTS,
): void {
  const { graph, noises, surfaces } = partition;
  membersOf(partition).forEach((points, label) => {
    const outliers =
      points.length > FIT_POINTS ? 0 : points.filter((point) => graph.outliers[point]).length;
    if (points.length - 2 * outliers < LEAST_FACE_POINTS)
      return relabel(partition, points, UNASSIGNED);
    const trial = evenly(points, trialPoints);
    const choice = { known: surfaces[label], axes: axesBeside(partition, trial), thorough };
    const { surface } = chooseSurface(sampleOf(graph, trial), noises[label], choice);
    surfaces[label] = refitted(partition, surface, points);
  });
}

/** Removes each face whose points its neighbours' surfaces explain about as well. */
function dissolveNeedlessFaces(partition: Partition): void {
  const { graph, noises, surfaces, labels } = partition;
  const members = membersOf(partition);
  const bySize = [...members.keys()].sort((a, b) => members[a].length - members[b].length);
  for (const label of bySize) {
    const points = members[label];
    if (points.length === 0) continue;
    const noise = noises[label];
    const unit = noise.total ** 2;
    const trial = evenly(points, 2 * TRIAL_POINTS);
    const others = [...contactsOf(partition, trial).keys()].filter((other) => other !== UNASSIGNED);
    const nearest = (point: number): { newLabel: number; misfit: number } => {
      let newLabel = UNASSIGNED;
      let misfit = FACE_BAND ** 2;
      for (const other of others) {
        const own = surfaces[other].measureAt(graph.positions, point) ** 2 / unit;
        if (own >= misfit) continue;
        newLabel = other;
        misfit = own;
      }
      return { newLabel, misfit };
    };
    const without = trial.reduce((sum, point) => sum + nearest(point).misfit, 0) / trial.length;
    const within = trial.reduce(
      (sum, point) =>
        sum + misfitOf(surfaces[label].measureAt(graph.positions, point), noise.total),
      0,
    );
    const gain = without - within / trial.length;
    if (gain > 2 * surfaces[label].freedom * priceOfUnknown(points.length, noise)) continue;
    for (const point of points) {
      labels[point] = nearest(point).newLabel;
      members[labels[point]]?.push(point);
    }
    members[label] = [];
  }
}

export function tidy(partition: Partition, trialPoints = TRIAL_POINTS): void {
  extendNarrowFaces(partition);
  mergeFaces(partition, trialPoints);
  dissolveNeedlessFaces(partition);
  settleBorders(partition);
  splitFaces(partition);
  refitFaces(partition, false, trialPoints);
}
