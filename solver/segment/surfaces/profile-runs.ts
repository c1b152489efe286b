/** The cheapest chain of lines and arcs through ordered points of a plane, by dynamic programming. */
import { leastScatter } from '../../scan/points/normals.ts';

export interface Run {
  /** The points from `first` up to `end`. */
  first: number;
  end: number;
  straight: boolean;
}

/** In variances: what a line and an arc cost, with the choice of where they start. */
const LINE_PRICE = 22;
const ARC_PRICE = 32;
const MOST_BINS = 40;
const LEAST_BIN_POINTS = 4;
/** The sums of x, y and z = x² + y², and of their six products. */
const MOMENTS = 9;

const scatter = new Float64Array(6);
const normal = new Float64Array(3);
const sums = new Float64Array(MOMENTS);

/** Closer towards both ends, where a face has taken in its chamfers and fillets. */
function cutsOf(count: number): number[] {
  const cuts = [0];
  for (let bin = 1; bin < MOST_BINS; bin++) {
    const cut = Math.round((count * (1 - Math.cos((Math.PI * bin) / MOST_BINS))) / 2);
    if (Math.min(cut - cuts[cuts.length - 1], count - cut) >= LEAST_BIN_POINTS) cuts.push(cut);
  }
  return [...cuts, count];
}

function momentsUpTo(pairs: number[], cuts: number[]): Float64Array {
  const moments = new Float64Array(MOMENTS * cuts.length);
  for (let bin = 1; bin < cuts.length; bin++) {
    const at = MOMENTS * bin;
    moments.copyWithin(at, at - MOMENTS, at);
    for (let index = cuts[bin - 1]; index < cuts[bin]; index++) {
      const x = pairs[2 * index] - pairs[0];
      const y = pairs[2 * index + 1] - pairs[1];
      const z = x * x + y * y;
      moments[at] += x;
      moments[at + 1] += y;
      moments[at + 2] += z;
      moments[at + 3] += x * x;
      moments[at + 4] += x * y;
      moments[at + 5] += x * z;
      moments[at + 6] += y * y;
      moments[at + 7] += y * z;
      moments[at + 8] += z * z;
    }
  }
  return moments;
}

/** The sum of squared distances from the best line, or from Taubin's circle, of `sums`. */
function misfit(count: number, straight: boolean): number {
  const x = sums[0] / count;
  const y = sums[1] / count;
  const xx = sums[3] - x * sums[0];
  const xy = sums[4] - x * sums[1];
  const yy = sums[6] - y * sums[1];
  if (straight) return (xx + yy - Math.sqrt((xx - yy) ** 2 + 4 * xy * xy)) / 2;
  const xz = sums[5] - x * sums[2];
  const yz = sums[7] - y * sums[2];
  const zz = sums[8] - (sums[2] * sums[2]) / count;
  // z is measured again from the centroid, and scaled by twice the spread.
  const xw = xz - 2 * (x * xx + y * xy);
  const yw = yz - 2 * (x * xy + y * yy);
  const ww = zz - 2 * (x * (xz + xw) + y * (yz + yw));
  const width = 2 * Math.sqrt((xx + yy) / count);
  scatter[0] = xx;
  scatter[1] = xy;
  scatter[2] = xw / width;
  scatter[3] = yy;
  scatter[4] = yw / width;
  scatter[5] = ww / (width * width);
  return leastScatter(scatter, normal);
}

/** `cost` is in variances: the squared distances, and the price of every run but one line. */
export function cheapestRuns(
  pairs: number[],
  variance: number,
  leastPoints: number,
): { runs: Run[]; cost: number } {
  const cuts = cutsOf(pairs.length / 2);
  const moments = momentsUpTo(pairs, cuts);
  const costs = cuts.map((cut) => (cut === 0 ? -LINE_PRICE : Infinity));
  const lasts = cuts.map(() => ({ from: 0, straight: true }));
  for (let to = 1; to < cuts.length; to++) {
    for (let from = 0; from < to && cuts[to] - cuts[from] >= leastPoints; from++) {
      for (let at = 0; at < MOMENTS; at++) {
        sums[at] = moments[MOMENTS * to + at] - moments[MOMENTS * from + at];
      }
      const count = cuts[to] - cuts[from];
      const line = LINE_PRICE + misfit(count, true) / variance;
      const arc = ARC_PRICE + misfit(count, false) / variance;
      const cost = costs[from] + Math.min(line, arc);
      if (!(cost < costs[to])) continue;
      costs[to] = cost;
      lasts[to] = { from, straight: line <= arc };
    }
  }
  const runs: Run[] = [];
  for (let to = cuts.length - 1; to > 0; to = lasts[to].from) {
    runs.unshift({ first: cuts[lasts[to].from], end: cuts[to], straight: lasts[to].straight });
  }
  return { runs, cost: costs[cuts.length - 1] };
}
