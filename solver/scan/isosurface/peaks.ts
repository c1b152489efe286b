/** The peaks of a histogram: the grey values of air and of each material. */
import type { Histogram } from '../../../shared/volume.ts';

export interface Peak {
  grey: number;
  /** The standard deviation of a normal curve that is as wide at half height. */
  spread: number;
  /** How many voxels lie between the valleys on either side. */
  count: number;
}

const SMOOTHING = [1, 4, 6, 4, 1].map((weight) => weight / 16);
const SMOOTHING_VARIANCE = 1;
/** Two peaks are one unless the counts between them fall to this share of the lower. */
const VALLEY_DEPTH = 0.6;
/** A peak must rise above its valley by this many standard deviations of its count, or it is chance. */
const SIGNIFICANCE = 2.5;
const HALF_WIDTHS_PER_DEVIATION = 2.355;

/** The lowest count on the way to a higher one; zero if there is none that way. */
function valleyTowards(counts: number[], bin: number, step: number): number {
  let lowest = counts[bin];
  for (let at = bin + step; at >= 0 && at < counts.length; at += step) {
    if (counts[at] > counts[bin] || (counts[at] === counts[bin] && step < 0)) return lowest;
    lowest = Math.min(lowest, counts[at]);
  }
  return 0;
}

/** The peaks, from dark to bright. */
export function peaksOf({ low, binWidth, counts }: Histogram): Peak[] {
  const smooth = Array.from(counts, (_, bin) =>
    SMOOTHING.reduce((sum, weight, at) => sum + weight * (counts[bin + at - 2] ?? 0), 0),
  );
  const tops = [...smooth.keys()].filter((bin) => {
    const height = smooth[bin];
    const valley = Math.max(valleyTowards(smooth, bin, -1), valleyTowards(smooth, bin, 1));
    return valley < VALLEY_DEPTH * height && height - valley > SIGNIFICANCE * Math.sqrt(height);
  });
  const borders = tops.slice(1).map((top, at) => {
    const between = smooth.slice(tops[at], top);
    return tops[at] + between.indexOf(Math.min(...between));
  });
  return tops.map((top, at) => {
    const [start, end] = [borders[at - 1] ?? 0, borders[at] ?? counts.length];
    let [first, last] = [top, top];
    while (first > start && smooth[first - 1] > smooth[top] / 2) first--;
    while (last < end - 1 && smooth[last + 1] > smooth[top] / 2) last++;
    let [weight, moment] = [0, 0];
    for (let bin = first; bin <= last; bin++) {
      weight += counts[bin];
      moment += counts[bin] * bin;
    }
    const variance = ((last - first + 1) / HALF_WIDTHS_PER_DEVIATION) ** 2 - SMOOTHING_VARIANCE;
    return {
      grey: low + ((weight ? moment / weight : top) + 0.5) * binWidth,
      spread: Math.sqrt(Math.max(0, variance)) * binWidth,
      count: counts.subarray(start, end).reduce((sum, count) => sum + count, 0),
    };
  });
}
