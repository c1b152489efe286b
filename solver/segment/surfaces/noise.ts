/**
 * The band that holds a scan's faces. It starts from the noise that `measureScale` finds in small
 * neighbourhoods, and widens by the form error that whole faces show.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { seededRandom } from '../../../shared/random.ts';
import { quantile } from '../../../shared/statistics.ts';
import { measureScale } from '../../scan/points/scale.ts';
import type { Noise } from './choose.ts';
import { Grower } from './grow.ts';
import { emptyPartition, relabel } from './partition.ts';
import type { PointGraph } from './point-graph.ts';
import { wholeSeed } from './seeds.ts';

export interface NoiseLevels {
  /** The part of the noise that differs from each point to the next. */
  roughness: number;
  /** The noise of the scan's best faces. */
  noise: Noise;
  /** The rms of its usual faces, which is more where the part has form error. */
  usual: number;
}

/** The noise of exact data, as a share of the part's size: below any scanner's, above a file's rounding. */
export const EXACT = 1e-5;
/** A surface that departs from every primitive by more than this share of the part's size is freeform. */
export const MOST_FORM = 2e-3;

/** A trial face must outgrow the neighbourhoods that the noise was measured in. */
const LEAST_TRIAL_POINTS = 36;
/** Trial faces are grown first from this many of the smoothest places that none has reached yet. */
const SUREST_SEEDS = 10;
const FACE_PROBES = 40;
/** The share of places from which a face must grow for a noise to be that of the scan. */
const ENOUGH_FACES = 0.3;
const MOST_ROUNDS = 10;
/** Two estimates of the noise that differ by less than this factor agree. */
const AGREEMENT = 1.15;

export function noiseOf(total: number, roughness: number): Noise {
  return { total, formShare: Math.max(0, 1 - ((AGREEMENT * roughness) / total) ** 2) };
}

/** For each of a few places, the rms of the face that grows over it. `surest` seeds go first. */
function probeFaces(graph: PointGraph, noise: Noise, surest: number[]): number[] {
  const partition = emptyPartition(graph, noise);
  const grower = new Grower(graph, partition.labels, noise);
  const free = (point: number): boolean => partition.labels[point] === UNASSIGNED;
  const random = seededRandom(2);
  const deviations: number[] = [];
  const places = Array.from({ length: FACE_PROBES }, () => random.below(graph.count));
  const growFrom = (seed: number): void => {
    const start = free(seed) && wholeSeed(graph, seed, noise, free, []);
    const region = start && grower.grow(start.surface, start.patch, []);
    if (!region || region.points.length < LEAST_TRIAL_POINTS) return;
    relabel(partition, region.points, deviations.push(Math.sqrt(region.variance)) - 1);
  };
  surest.values().filter(free).take(SUREST_SEEDS).forEach(growFrom);
  places.forEach(growFrom);
  return places.filter((place) => !free(place)).map((place) => deviations[partition.labels[place]]);
}

/**
 * Measures the noise. Faces grown within too narrow a band fill it, and their rms exceeds the noise
 * assumed. So it is raised until faces end at their edges instead: first the best, then the usual.
 */
export function measureNoise(graph: PointGraph, size: number): NoiseLevels {
  const scale = measureScale(graph, 3);
  const least = EXACT * size;
  const [common, lowest] = [scale.noise, scale.finestNoise].map((noise) => Math.max(least, noise));
  const middling = scale.usualNoise;
  const surest = scale.smoothest;
  const holds = (total: number): boolean =>
    probeFaces(graph, noiseOf(total, total), surest).filter((rms) => rms < AGREEMENT * total)
      .length >
    ENOUGH_FACES * FACE_PROBES;
  let roughness = lowest < common && holds(lowest) ? lowest : common;
  const most = Math.max(MOST_FORM * size, 2 * common);
  let total = roughness;
  let best: number | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const found = probeFaces(graph, noiseOf(total, roughness), surest);
    // A few exact faces, such as a volume's cut sides, say nothing of the rest.
    if (found.length < ENOUGH_FACES * FACE_PROBES && 4 * total < Math.min(most, middling)) {
      total = roughness = Math.min(most, middling);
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
