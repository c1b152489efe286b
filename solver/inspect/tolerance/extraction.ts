/** The points that a zone is taken on, and how much of it their noise would explain. */
import { addScaled, pack, vectorAt } from '../../../shared/vector.ts';
import { median } from '../../../shared/statistics.ts';
import type { Surface } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import { randomIndices, spacedOut } from '../../math/sampling.ts';
import { robustDeviation } from '../../math/statistics.ts';
import { distancesFrom } from '../faces/own-faces.ts';

export interface Extraction {
  positions: Float64Array;
  /** The range that noise alone would give; undefined where the points are too few to tell noise from form. */
  noiseZone?: number;
}

/** The Gaussian filter of ISO 16610 has the weight exp(−π (d / αλ)²), and passes half of a wave of length λ. */
const ALPHA = Math.sqrt(Math.LN2 / Math.PI);
/** As shares of λ: how far the weights reach, and how far apart the filtered points lie. */
const FILTER = { reach: 0.75, step: 0.08 };
const NOISE_PROBES = { least: 50, most: 2000, neighbours: 4 };

/** The standard deviation of the part of the deviations that neighbouring points do not share. */
function scatterOf(positions: Float64Array, deviations: Float64Array, tree: PointTree): number {
  const steps = [...randomIndices(deviations.length, NOISE_PROBES.most)].flatMap((index) => {
    const [, ...near] = tree.around(
      vectorAt(positions, index),
      NOISE_PROBES.neighbours + 1,
    ).indices;
    return near.map((other) => deviations[index] - deviations[other]);
  });
  return robustDeviation(steps) / Math.SQRT2;
}

/** The expected range of so many standard normal values, from Gumbel's limit for their extremes. */
function rangeOfNoise(count: number): number {
  const root = Math.sqrt(2 * Math.log(Math.max(count, 3)));
  const mode = root - Math.log(2 * Math.PI * root ** 2) / (2 * root);
  return 2 * (mode + 0.5772 / root);
}

/** A face's points, with their deviations from its surface smoothed if a cut-off wavelength is given. */
export function extract(given: Float64Array, surface: Surface, cutoff?: number): Extraction {
  const deviations = distancesFrom(surface, given);
  const count = deviations.length;
  const feet = new Float64Array(given.length);
  for (let at = 0; at < count; at++) feet.set(surface.project(vectorAt(given, at)).point, 3 * at);
  const tree = new PointTree(feet);
  const noise = count < NOISE_PROBES.least ? undefined : scatterOf(feet, deviations, tree);
  if (!cutoff) return { positions: given, noiseZone: noise && noise * rangeOfNoise(count) };

  const near = (index: number, share: number): number[] =>
    tree.within(feet[3 * index], feet[3 * index + 1], feet[3 * index + 2], share * cutoff);
  const averaged: number[] = [];
  const smoothed = spacedOut(tree.order, (index) => near(index, FILTER.step)).map((index) => {
    const foot = vectorAt(feet, index);
    let [sum, weights, squares] = [0, 0, 0];
    for (const other of near(index, FILTER.reach)) {
      const square =
        (feet[3 * other] - foot[0]) ** 2 +
        (feet[3 * other + 1] - foot[1]) ** 2 +
        (feet[3 * other + 2] - foot[2]) ** 2;
      const weight = Math.exp((-Math.PI * square) / (ALPHA * cutoff) ** 2);
      sum += weight * deviations[other];
      weights += weight;
      squares += weight ** 2;
    }
    averaged.push(weights ** 2 / squares);
    return addScaled(foot, surface.project(foot).normal, sum / weights);
  });
  const each = median(averaged);
  return {
    positions: pack(smoothed),
    noiseZone: noise && (noise / Math.sqrt(each)) * rangeOfNoise(smoothed.length),
  };
}
