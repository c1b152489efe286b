/** Measures how far a scan's points lie from their true faces, before the faces are known. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { seededRandom } from '../../../shared/random.ts';
import { quantile } from '../../../shared/statistics.ts';
import { chooseSurface, type Noise } from './choose.ts';
import { patchAround, type Field } from './field.ts';
import { Grower } from './grow.ts';
import { emptyPartition, relabel } from './partition.ts';
import { UNKNOWNS } from '../../geometry/surfaces/refine.ts';
import { wholeSprout } from './seeds.ts';
import { sampleOf } from './starts.ts';
import type { SurfaceType } from './surface.ts';

export interface Scatter {
  /** The part of the noise that differs from each point to the next. */
  roughness: number;
  /** Of the scan's best faces. */
  noise: Noise;
  /** Of its usual faces, which is more where the part has form error. */
  usual: number;
}

/** In part sizes: finer than any scanner, and coarser than the rounding of a file's numbers. */
export const EXACT = 1e-5;
/** In part sizes: a surface that strays further from every primitive is freeform. */
export const MOST_FORM = 2e-3;

const ROUGHNESS_PROBES = 200;
const PROBE_POINTS = 18;
const PROBE_TYPES: SurfaceType[] = ['plane', 'sphere', 'cylinder'];
/**
 * Patches astride edges are rough, so a low quantile is taken, and corrected by that of χ. Where
 * thin walls spoil most patches, the lowest few bound the estimate.
 */
const QUANTILES = [
  { share: 0.25, ofChi: 0.84, ofThickChi: 0.92 },
  { share: 0.03, ofChi: 0.45, ofThickChi: 0.75 },
];
/** In reaches. Under more noise than this, nearest neighbours are those of like error, and look smooth. */
const THICK = 0.1;
const THICK_PROBE_POINTS = 50;
const FACE_PROBES = 40;
/** The share of places from which a face must grow for a noise to be that of the scan. */
const ENOUGH_FACES = 0.3;
const MOST_ROUNDS = 10;
/** Two estimates of the noise that differ by less than this factor agree. */
const AGREEMENT = 1.15;

export function noiseOf(total: number, roughness: number): Noise {
  return { total, formShare: Math.max(0, 1 - ((AGREEMENT * roughness) / total) ** 2) };
}

/** The scatter of the patches around some points about the primitives that fit them. */
export function roughnessAt(field: Field, seeds: number[], points = PROBE_POINTS): number[] {
  const exact = { total: 1e-60, formShare: 0 };
  return seeds.map((seed) => {
    const patch = patchAround(field, seed, points, () => true);
    const { variance } = chooseSurface(sampleOf(field, patch), exact, { types: PROBE_TYPES });
    return Math.sqrt((variance * patch.length) / Math.max(1, patch.length - UNKNOWNS.cone));
  });
}

/** For each of a few places, the rms of the face that grows over it. `surest` seeds go first. */
function probeFaces(field: Field, noise: Noise, surest: number[]): number[] {
  const partition = emptyPartition(field, noise);
  const grower = new Grower(field, partition.labels, noise);
  const free = (point: number): boolean => partition.labels[point] === UNASSIGNED;
  const random = seededRandom(2);
  const deviations: number[] = [];
  const places = Array.from({ length: FACE_PROBES }, () => random.below(field.count));
  for (const seed of [...surest, ...places]) {
    const sprout = free(seed) && wholeSprout(field, seed, noise, free, []);
    const region = sprout && grower.grow(sprout.surface, sprout.patch, []);
    if (!region || region.points.length < 2 * PROBE_POINTS) continue;
    relabel(partition, region.points, deviations.push(Math.sqrt(region.variance)) - 1);
  }
  return places.filter((place) => !free(place)).map((place) => deviations[partition.labels[place]]);
}

/**
 * Faces grown within too narrow a band fill it, and their rms exceeds the noise assumed. So the
 * noise is raised until faces end at their edges instead: first the best, then the usual ones.
 */
export function measureNoise(field: Field, size: number): Scatter {
  const random = seededRandom(1);
  const seeds = Array.from({ length: ROUGHNESS_PROBES }, () => random.below(field.count));
  const least = EXACT * size;
  const reach = quantile(
    seeds.map((seed) => field.reach[seed]),
    0.5,
  );
  let patches = roughnessAt(field, seeds);
  const thick = quantile(patches, QUANTILES[0].share) > THICK * reach;
  if (thick) patches = roughnessAt(field, seeds, THICK_PROBE_POINTS);
  const [common, lowest] = QUANTILES.map(({ share, ofChi, ofThickChi }) =>
    Math.max(least, quantile(patches, share) / (thick ? ofThickChi : ofChi)),
  );
  const smooth = quantile(patches, 0.05);
  const surest = seeds.filter((_, index) => patches[index] <= smooth).slice(0, 10);
  const holds = (total: number): boolean =>
    probeFaces(field, noiseOf(total, total), surest).filter((rms) => rms < AGREEMENT * total)
      .length >
    ENOUGH_FACES * FACE_PROBES;
  let roughness = lowest < common && holds(lowest) ? lowest : common;
  const most = Math.max(MOST_FORM * size, 2 * common);
  let total = roughness;
  let best: number | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const found = probeFaces(field, noiseOf(total, roughness), surest);
    // A few exact faces, such as a volume's cut sides, say nothing of the rest.
    if (
      found.length < ENOUGH_FACES * FACE_PROBES &&
      4 * total < Math.min(most, quantile(patches, 0.5))
    ) {
      total = roughness = Math.min(most, quantile(patches, 0.5));
      continue;
    }
    const usual = found.length > 0 ? Math.max(least, quantile(found, 0.5)) : total;
    if (usual > AGREEMENT * total && total < most) {
      if (quantile(found, 0.2) < total) best ??= total;
      total = Math.min(most, AGREEMENT * usual);
      continue;
    }
    const settled = total > roughness || AGREEMENT * usual > total;
    total = Math.min(most, usual);
    roughness = Math.min(roughness, total);
    if (settled) break;
  }
  return { roughness, noise: noiseOf(Math.min(best ?? total, total), roughness), usual: total };
}
