/** Joins the pieces of a face that was found more than once. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { sampleOf, varianceAbout, type Surface } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { chooseSurface, priceOfUnknown, type Noise } from './choose.ts';
import { isTrueToForm } from './freeform.ts';
import { candidatesAt, isNarrow, pointsAhead, rimOf } from './gaps.ts';
import { GROWTH_BAND, TRIAL_POINTS } from './grow.ts';
import {
  absorb,
  alignmentAt,
  axesBeside,
  contactsOf,
  FIT_POINTS,
  membersOf,
  refitted,
  SMOOTH_COSINE,
  type Partition,
} from './partition.ts';
import { facesAlike } from './point-graph.ts';

/** Rounded coordinates fold a mesh's plane along a diagonal by less than this (0.8°). */
const FOLD_COSINE = 0.9999;

/** One surface that fits two faces nearly as well as their own, if there is one. */
export function commonSurface(
  partition: Partition,
  members: number[][],
  pair: number[],
  noise: Noise,
  trialPoints: number,
): Surface | undefined {
  const { graph, surfaces } = partition;
  const { positions } = graph;
  const trials = pair.map((label) => evenly(members[label], trialPoints / 2));
  const points = trials.flat();
  const choice = { known: surfaces[pair[0]], axes: axesBeside(partition, points) };
  const { surface } = chooseSurface(sampleOf(graph, points), noise, choice);
  let loss = 0;
  let saved = -surface.freedom;
  pair.forEach((label, index) => {
    const own = varianceAbout(surfaces[label], positions, trials[index]);
    loss += (varianceAbout(surface, positions, trials[index]) - own) * trials[index].length;
    saved += surfaces[label].freedom;
  });
  const allowed = Math.max(saved, 1) * priceOfUnknown(points.length, noise) * noise.total ** 2;
  return loss / points.length < 0.6 * allowed ? surface : undefined;
}

/** Lets narrow faces take the free points ahead of their ends. Returns all the points ahead. */
function reachAcrossGaps(partition: Partition): number[][] {
  const { graph, labels, surfaces, noises } = partition;
  const members = membersOf(partition);
  const rims = members.map((points) => rimOf(partition, points));
  const points = rims.flat();
  for (let point = 0; point < graph.count; point++) {
    if (labels[point] === UNASSIGNED) points.push(point);
  }
  const candidates = candidatesAt(partition, points);
  return rims.map((rim, label) => {
    if (rim !== members[label] && !isNarrow(partition, members[label])) return [];
    const band = GROWTH_BAND * noises[label].total;
    return pointsAhead(partition, rim, candidates).filter((point) => {
      const distance = Math.abs(surfaces[label].measureAt(graph.positions, point));
      if (labels[point] !== UNASSIGNED) return distance < 3 * band;
      if (distance < band && facesAlike(graph, point, surfaces[label])) labels[point] = label;
      return false;
    });
  });
}

/** Merges faces that fit one surface. With more `trialPoints`, a smaller difference keeps two apart. */
export function mergeFaces(partition: Partition, trialPoints = TRIAL_POINTS): void {
  const { graph, labels, surfaces, noises } = partition;
  const ahead = reachAcrossGaps(partition);
  const members = membersOf(partition);
  const bySize = [...members.keys()].sort((a, b) => members[a].length - members[b].length);
  for (const label of bySize) {
    const contacts = contactsOf(partition, evenly(members[label], 2 * FIT_POINTS));
    for (const point of ahead[label]) {
      if (labels[point] !== label && !contacts.has(labels[point]))
        contacts.set(labels[point], [point]);
    }
    for (const [other, touching] of [...contacts].sort((a, b) => b[1].length - a[1].length)) {
      if (other === UNASSIGNED || members[other].length < members[label].length) continue;
      const alignment = alignmentAt(graph.positions, surfaces[label], surfaces[other], touching);
      if (alignment < SMOOTH_COSINE) continue;
      const own = noises[noises[label].total > noises[other].total ? label : other];
      const strained =
        partition.noise.total > own.total &&
        [label, other].every((each) => !isTrueToForm(partition, each, members[each]));
      let noise = strained ? partition.noise : own;
      const comparable = 4 * members[label].length > members[other].length;
      if (graph.exactNormals && noises[other].formShare === 0) {
        const halves = comparable && alignment > FOLD_COSINE && partition.noise.formShare > 0;
        noise = halves ? partition.noise : noises[other];
      }
      const common = commonSurface(partition, members, [other, label], noise, trialPoints);
      if (!common) continue;
      if (comparable) noises[other] = noise;
      absorb(partition, members, label, other);
      ahead[other].push(...ahead[label]);
      surfaces[other] = refitted(partition, common, members[other]);
      break;
    }
  }
}
