/** The histogram of a sample of grey values. */
import type { Histogram } from '../../../shared/volume.ts';

const BINS = 256;
/** The share of values at each end that may be hot or dead pixels, and sets no range. */
const OUTLYING_SHARE = 2e-5;

export function atRank(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}

/** Bins that span the values. Whole numbers get whole bins, or the counts would form a comb. */
export function binsFor(values: Float32Array): Omit<Histogram, 'counts'> & { length: number } {
  const sorted = values.toSorted();
  let [low, high] = [atRank(sorted, OUTLYING_SHARE), atRank(sorted, 1 - OUTLYING_SHARE)];
  if (low === high) [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (!(high > low)) return { low: (low || 0) - 0.5, binWidth: 1, length: 1 };
  const whole = sorted.every(Number.isInteger);
  const binWidth = whole ? Math.ceil((high - low + 1) / BINS) : (high - low) / (BINS - 1);
  const start = low - (whole ? 0.5 : binWidth / 2);
  return { low: start, binWidth, length: Math.floor((high - start) / binWidth) + 1 };
}

export function histogramOf(values: Float32Array, bins = binsFor(values)): Histogram {
  const { low, binWidth, length } = bins;
  const counts = new Uint32Array(length);
  for (let at = 0; at < values.length; at++) {
    const bin = Math.floor((values[at] - low) / binWidth);
    if (bin >= 0 && bin < length) counts[bin]++;
  }
  return { low, binWidth, counts };
}
