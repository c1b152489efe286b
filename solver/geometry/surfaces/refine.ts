/** Fits one surface to some points, by Levenberg–Marquardt steps on their orthogonal distances. */
import { cholesky, innerProduct, solve } from '../../math/cholesky.ts';
import type { Surface } from '../surface.ts';
import { gramOf } from './gram.ts';

export interface Fit {
  surface: Surface;
  /** The mean squared distance. */
  variance: number;
}

/** A step that would lower χ² by less than about this is not taken. */
const SETTLED_GAIN = 0.04;

/** A segmentation makes thousands of small fits, so their arrays are made once. */
const grams = [new Float64Array(256), new Float64Array(256)];
const damped = new Float64Array(256);

export function refine(
  start: Surface,
  positions: Float64Array,
  points: ArrayLike<number>,
  iterations = 12,
): Fit {
  const size = start.freedom;
  const last = size * (size + 1);
  let [sums, spare] = grams;
  let surface = start;
  let cost = gramOf(surface, { positions, points }, sums)[last + size];
  let damping = 1e-9;
  for (let iteration = 0; iteration < iterations; iteration++) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        damped[i * size + j] = sums[i * (size + 1) + j] * (i === j ? 1 + damping : 1);
    }
    const gradient = sums.subarray(last, last + size);
    const ascent = solve(cholesky(damped, size, 0, 0), gradient);
    if (innerProduct(ascent, gradient) <= (SETTLED_GAIN * cost) / (10 + points.length)) break;
    for (let at = 0; at < size; at++) ascent[at] *= -1;
    const trial = surface.plus(ascent);
    const trialCost = gramOf(trial, { positions, points }, spare)[last + size];
    if (trialCost < cost) {
      [surface, cost, sums, spare] = [trial, trialCost, spare, sums];
      damping = Math.max(damping / 10, 1e-12);
    } else damping = Math.max(damping * 30, 1e-7);
  }
  return { surface, variance: cost >= 0 ? cost / points.length : Infinity };
}
