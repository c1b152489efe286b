/** Joins the pieces of a face that was found more than once. */
import { UNASSIGNED } from '../../../shared/cloud.ts';

import { chooseSurface, priceOfUnknown, type Noise } from './choose.ts';
import { facesAlike } from './field.ts';
import { isTrueToForm } from './freeform.ts';
import { isNarrow, pointsAhead, rimOf, searchable } from './gaps.ts';
import { GROWTH_BAND, TRIAL_POINTS } from './grow.ts';
import {
  FIT_POINTS,
  SMOOTH_COSINE,
  alignmentAt,
  axesBeside,
  contactsOf,
  membersOf,
  relabel,
  type Partition,
} from './partition.ts';
import { UNKNOWNS, refine, thin, varianceAbout } from '../../geometry/surfaces/refine.ts';
import { sampleOf } from './starts.ts';
import type { Surface } from './surface.ts';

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
  const { field, surfaces } = partition;
  const { positions } = field;
  const trials = pair.map((label) => thin(members[label], trialPoints / 2));
  const points = trials.flat();
  const choice = { known: surfaces[pair[0]], axes: axesBeside(partition, points) };
  const { surface } = chooseSurface(sampleOf(field, points), noise, choice);
  let loss = 0;
  let saved = -UNKNOWNS[surface.type];
  pair.forEach((label, index) => {
    const own = varianceAbout(surfaces[label], positions, trials[index]);
    loss += (varianceAbout(surface, positions, trials[index]) - own) * trials[index].length;
    saved += UNKNOWNS[surfaces[label].type];
  });
  const allowed = Math.max(saved, 1) * priceOfUnknown(points.length, noise) * noise.total ** 2;
  return loss / points.length < 0.6 * allowed ? surface : undefined;
}

/** Lets narrow faces take the free points ahead of their ends. Returns all the points ahead. */
function reachAcrossGaps(partition: Partition): number[][] {
  const { field, labels, surfaces, noises } = partition;
  const members = membersOf(partition);
  const rims = members.map((points) => rimOf(partition, points));
  const points = rims.flat();
  for (let point = 0; point < field.count; point++) {
    if (labels[point] === UNASSIGNED) points.push(point);
  }
  const candidates = searchable(partition, points);
  return rims.map((rim, label) => {
    if (rim !== members[label] && !isNarrow(partition, members[label])) return [];
    const band = GROWTH_BAND * noises[label].total;
    return pointsAhead(partition, rim, candidates).filter((point) => {
      const distance = Math.abs(surfaces[label].measureAt(field.positions, point));
      if (labels[point] !== UNASSIGNED) return distance < 3 * band;
      if (distance < band && facesAlike(field, point, surfaces[label])) labels[point] = label;
      return false;
    });
  });
}

/** The more `trialPoints`, the smaller the difference that keeps two faces apart. */
export function mergeFaces(partition: Partition, trialPoints = TRIAL_POINTS): void {
  const { field, labels, surfaces, noises } = partition;
  const ahead = reachAcrossGaps(partition);
  const members = membersOf(partition);
  const bySize = [...members.keys()].sort((a, b) => members[a].length - members[b].length);
  for (const label of bySize) {
    const contacts = contactsOf(partition, thin(members[label], 2 * FIT_POINTS));
    for (const point of ahead[label]) {
      if (labels[point] !== label && !contacts.has(labels[point]))
        contacts.set(labels[point], [point]);
    }
    for (const [other, touching] of [...contacts].sort((a, b) => b[1].length - a[1].length)) {
      if (other === UNASSIGNED || members[other].length < members[label].length) continue;
      const alignment = alignmentAt(field.positions, surfaces[label], surfaces[other], touching);
      if (alignment < SMOOTH_COSINE) continue;
      const own = noises[noises[label].total > noises[other].total ? label : other];
      const strained =
        partition.noise.total > own.total &&
        [label, other].every((each) => !isTrueToForm(partition, each, members[each]));
      let noise = strained ? partition.noise : own;
      const comparable = 4 * members[label].length > members[other].length;
      if (field.exactNormals && noises[other].formShare === 0) {
        const halves = comparable && alignment > FOLD_COSINE && partition.noise.formShare > 0;
        noise = halves ? partition.noise : noises[other];
      }
      const common = commonSurface(partition, members, [other, label], noise, trialPoints);
      if (!common) continue;
      if (comparable) noises[other] = noise;
      relabel(partition, members[label], other);
      members[other] = members[other].concat(members[label]);
      members[label] = [];
      ahead[other].push(...ahead[label]);
      surfaces[other] = refine(common, field.positions, thin(members[other], FIT_POINTS)).surface;
      break;
    }
  }
}
