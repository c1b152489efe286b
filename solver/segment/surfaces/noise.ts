/** Measures how far a scan's points lie from their true faces, before the faces are known. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { seededRandom } from '../../../shared/random.ts';
import { chooseSurface, type Noise } from './choose.ts';
import { patchAround, quantile, type Field } from './field.ts';
import { Grower } from './grow.ts';
import { emptyPartition, relabel } from './partition.ts';
import { UNKNOWNS } from './refine.ts';
import { wholeSprout } from './seeds.ts';
import { sampleOf } from './starts.ts';

const ROUGHNESS_PROBES = 150;
const PROBE_POINTS = 18;
/** Patches astride edges are rough, so a low quantile is taken, and corrected by χ²'s own. */
const QUANTILE = 0.25;
const QUANTILE_OF_CHI = 0.84;
const FACE_PROBES = 40;
const MOST_ROUNDS = 10;

/** The scatter of small patches about the primitives that fit them. */
export function localRoughness(field: Field): number {
  const random = seededRandom(1);
  const exact = { total: Number.MIN_VALUE ** 0.25, formShare: 0 };
  const deviations = Array.from({ length: ROUGHNESS_PROBES }, () => {
    const patch = patchAround(field, random.below(field.count), PROBE_POINTS, () => true);
    const types = ['plane' as const, 'sphere' as const, 'cylinder' as const];
    const { variance } = chooseSurface(sampleOf(field, patch), exact, { types });
    return Math.sqrt((variance * patch.length) / Math.max(1, patch.length - UNKNOWNS.cone));
  });
  return quantile(deviations, QUANTILE) / QUANTILE_OF_CHI;
}

/** The typical rms of faces grown from a few places. */
function probeFaces(field: Field, noise: Noise): number {
  const partition = emptyPartition(field, noise);
  const grower = new Grower(field, partition.labels, noise);
  const free = (point: number): boolean => partition.labels[point] === UNASSIGNED;
  const random = seededRandom(2);
  const deviations: number[] = [];
  const found: number[] = [];
  for (let probe = 0; probe < FACE_PROBES; probe++) {
    const seed = random.below(field.count);
    if (free(seed)) {
      const sprout = wholeSprout(field, seed, noise, free, []);
      const region = sprout && grower.grow(sprout.surface, sprout.patch, []);
      if (!region || region.points.length < 2 * PROBE_POINTS) continue;
      relabel(partition, region.points, deviations.push(Math.sqrt(region.variance)) - 1);
    }
    if (!free(seed)) found.push(deviations[partition.labels[seed]]);
  }
  return found.length > 0 ? quantile(found, 0.5) : noise.total;
}

/**
 * Faces grown within too narrow a band fill it, and their rms exceeds the noise assumed. So the
 * noise is raised until the faces end at their edges instead.
 */
export function measureNoise(field: Field, least: number, most: number): Noise {
  const roughness = Math.max(least, localRoughness(field));
  let noise = { total: roughness, formShare: 0 };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const rms = probeFaces(field, noise);
    const ratio = rms / noise.total;
    if (process.env.DBG) console.log('probe', noise.total, ratio, most);
    const next = Math.max(least, ratio > 1.15 ? Math.min(most, 1.15 * rms) : rms);
    const settled = Math.abs(next / noise.total - 1) < 0.15;
    noise = { total: next, formShare: Math.max(0, 1 - ((1.2 * roughness) / next) ** 2) };
    if (settled) break;
  }
  return noise;
}
