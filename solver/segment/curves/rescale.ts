/** Measures the scale again, from the deviations that a split leaves. */
import { quantile } from '../../../shared/statistics.ts';
import { across, apart, squaresOff, type Arc } from '../../geometry/curves/arc.ts';
import { fitArc } from '../../geometry/curves/circle-fit.ts';
import { weightedMedian } from '../../math/statistics.ts';
import { LEAST_NOISE } from '../../scan/points/scale.ts';
import type { CurveScale } from './scale.ts';
import type { Run } from './split.ts';

/** Neighbouring residuals whose correlation exceeds this are form error, not white noise. */
const CORRELATED = 0.12;
/** Runs under this many times the noise long miss detail, such as fillets, so their limit is higher. */
const SHORT_RUN = 60;
const CORRELATED_SHORT = 0.3;
const MOST_CORRELATION = 12;
/** Bins more than this many times the noise apart have no points between them. */
const EMPTY_STEP = 6;

/** Steps that are usually this many mean spacings long lead from one clump of points to the next. */
const CLUMP_POINTS = 6;

export function arcOfRun(positions: Float64Array, run: Run): { arc: Arc; points: number[] } {
  const points = run.bins.flatMap((bin) => bin.points);
  return { arc: fitArc(positions, points, run.round), points };
}

export function rescale(positions: Float64Array, runs: Run[], scale: CurveScale): CurveScale {
  let [squares, freedom, products, binSquares, length, count] = [0, 0, 0, 0, 0, 0];
  let [fitted, hidden, bins] = [0, 0, 0];
  const steps: number[] = [];
  for (const run of runs) {
    const { arc, points } = arcOfRun(positions, run);
    squares += squaresOff(arc, positions, points);
    freedom += Math.max(0.5, points.length - (run.round ? 3.5 : 2.5));
    length += (2 * arc.half * points.length) / (points.length - 1);
    count += points.length;
    const parameters = run.round ? 3 : 2;
    fitted += parameters;
    hidden += parameters - (parameters * parameters) / run.bins.length;
    bins += run.bins.length;
    let previous = 0;
    run.bins.forEach((bin, at) => {
      const deviation = across(arc, bin.x, bin.y) * Math.sqrt(bin.points.length);
      products += deviation * previous;
      binSquares += deviation * deviation;
      previous = deviation;
      if (at > 0) steps.push(apart(bin, run.bins[at - 1]));
    });
  }
  if (count === 0) return scale;
  const least = LEAST_NOISE * scale.size;
  const noise = Math.max(Math.sqrt(squares / freedom), least);
  // Fitting takes the slowest waves out of the deviations; white noise would have had this much there.
  const variance = binSquares / Math.max(1, bins - fitted);
  const agreement = (products + hidden * variance) / (bins * variance);
  const short = length < SHORT_RUN * noise * runs.length;
  const correlation =
    noise > least && agreement > (short ? CORRELATED_SHORT : CORRELATED) + 2 / Math.sqrt(bins)
      ? Math.min(MOST_CORRELATION, (1 + agreement) / (1 - agreement))
      : 1;
  // Points may come in clumps, as a mesh's vertices do when seen along an extrusion.
  // Those of one clump share their error.
  const usual = weightedMedian(steps, Number, Number);
  const clumped = usual > Math.max(EMPTY_STEP * scale.noise, (CLUMP_POINTS * length) / count);
  const step = clumped ? usual : quantile(steps, 0.5);
  const spacing = Math.max(length / count, step > EMPTY_STEP * scale.noise ? step : 0);
  const shared = clumped && noise > least ? (spacing * count) / length : 1;
  return { ...scale, noise, correlation: Math.max(correlation, shared), spacing, clumped };
}
