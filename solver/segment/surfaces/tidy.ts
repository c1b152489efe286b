/** Corrects what greedy growth got wrong: types, faces found twice, and faces that are not needed. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { FACE_BAND } from './borders.ts';
import { chooseSurface, priceOfUnknown } from './choose.ts';
import { TRIAL_POINTS } from './grow.ts';
import {
  LEAST_FACE_POINTS,
  axesBeside,
  contactsOf,
  membersOf,
  relabel,
  type Partition,
} from './partition.ts';
import { UNKNOWNS, refine, thin, varianceAbout } from './refine.ts';
import { sampleOf } from './starts.ts';
import type { Surface } from './surface.ts';

const FIT_POINTS = 600;
/** Faces that meet more sharply than this (30°) are not one face. */
const SMOOTH_COSINE = 0.86;

export function refitFaces(partition: Partition, thorough = false): void {
  const { field, noise, surfaces } = partition;
  membersOf(partition).forEach((points, label) => {
    if (points.length < LEAST_FACE_POINTS) return relabel(partition, points, UNASSIGNED);
    const trial = thin(points, thorough ? 2 * TRIAL_POINTS : TRIAL_POINTS);
    const choice = { known: surfaces[label], axes: axesBeside(partition, trial), thorough };
    const { surface } = chooseSurface(sampleOf(field, trial), noise, choice);
    surfaces[label] = refine(surface, field.positions, thin(points, FIT_POINTS)).surface;
  });
}

/** The mean cosine between two surfaces' normals at some points. */
export function alignmentAt(
  positions: Float64Array,
  first: Surface,
  second: Surface,
  points: number[],
): number {
  const trial = thin(points, 16);
  let sum = 0;
  for (const point of trial) {
    first.measureAt(positions, point);
    second.measureAt(positions, point);
    sum += Math.abs(first.alignment(second));
  }
  return sum / trial.length;
}

/** One surface that fits two faces nearly as well as their own, if there is one. */
function commonSurface(
  { field, noise, surfaces }: Partition,
  members: number[][],
  pair: number[],
): Surface | undefined {
  const { positions } = field;
  const trials = pair.map((label) => thin(members[label], TRIAL_POINTS / 2));
  const points = trials.flat();
  const choice = { known: surfaces[pair[0]], axes: [surfaces[pair[1]]].filter((s) => s.hasAxis) };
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

export function mergeFaces(partition: Partition): void {
  const { field, surfaces } = partition;
  const members = membersOf(partition);
  const bySize = [...members.keys()].sort((a, b) => members[a].length - members[b].length);
  for (const label of bySize) {
    const contacts = [...contactsOf(partition, members[label])];
    for (const [other, touching] of contacts.sort((a, b) => b[1].length - a[1].length)) {
      if (other === UNASSIGNED || members[other].length < members[label].length) continue;
      const alignment = alignmentAt(field.positions, surfaces[label], surfaces[other], touching);
      if (alignment < SMOOTH_COSINE) continue;
      const common = commonSurface(partition, members, [other, label]);
      if (!common) continue;
      relabel(partition, members[label], other);
      members[other] = members[other].concat(members[label]);
      members[label] = [];
      surfaces[other] = refine(common, field.positions, thin(members[other], FIT_POINTS)).surface;
      break;
    }
  }
}

/** Removes each face whose points its neighbours' surfaces explain about as well. */
export function dissolveNeedlessFaces(partition: Partition): void {
  const { field, noise, surfaces, labels } = partition;
  const members = membersOf(partition);
  const unit = noise.total ** 2;
  const bySize = [...members.keys()].sort((a, b) => members[a].length - members[b].length);
  for (const label of bySize) {
    const points = members[label];
    if (points.length === 0) continue;
    const trial = thin(points, 2 * TRIAL_POINTS);
    const others = [...contactsOf(partition, trial).keys()].filter((other) => other !== UNASSIGNED);
    const nearest = (point: number): { heir: number; misfit: number } => {
      let heir = UNASSIGNED;
      let misfit = FACE_BAND ** 2;
      for (const other of others) {
        const own = surfaces[other].measureAt(field.positions, point) ** 2 / unit;
        if (own >= misfit) continue;
        heir = other;
        misfit = own;
      }
      return { heir, misfit };
    };
    const without = trial.reduce((sum, point) => sum + nearest(point).misfit, 0) / trial.length;
    const gain = without - varianceAbout(surfaces[label], field.positions, trial) / unit;
    if (gain > 2 * UNKNOWNS[surfaces[label].type] * priceOfUnknown(points.length, noise)) continue;
    for (const point of points) {
      labels[point] = nearest(point).heir;
      members[labels[point]]?.push(point);
    }
    members[label] = [];
  }
}
