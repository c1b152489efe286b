/** The cheapest chain of lines and arcs through ordered points of a plane, by dynamic programming. */
import { CircleFit } from '../../geometry/curves/circle-fit.ts';

export interface Run {
  /** The points from `first` up to `end`. */
  first: number;
  end: number;
  straight: boolean;
}

/** The χ² that a line and an arc cost, including the choice of where they start. */
const LINE_PRICE = 22;
const ARC_PRICE = 32;
const MOST_BINS = 40;
const LEAST_BIN_POINTS = 4;

/** The places where a run may end: closer towards both ends, where a face has taken in its blends. */
function cutsOf(count: number): number[] {
  const cuts = [0];
  for (let bin = 1; bin < MOST_BINS; bin++) {
    const cut = Math.round((count * (1 - Math.cos((Math.PI * bin) / MOST_BINS))) / 2);
    if (Math.min(cut - cuts[cuts.length - 1], count - cut) >= LEAST_BIN_POINTS) cuts.push(cut);
  }
  return [...cuts, count];
}

/** The cheapest runs. `cost` is a χ²: the squared distances, and the price of every run but one line. */
export function cheapestRuns(
  pairs: number[],
  variance: number,
  leastPoints: number,
): { runs: Run[]; cost: number } {
  const cuts = cutsOf(pairs.length / 2);
  const costs = cuts.map((cut) => (cut === 0 ? -LINE_PRICE : Infinity));
  const lasts = cuts.map(() => ({ from: 0, straight: true }));
  for (let from = 0; from < cuts.length; from++) {
    const fit = new CircleFit();
    for (let to = from + 1, at = cuts[from]; to < cuts.length && costs[from] < Infinity; to++) {
      for (; at < cuts[to]; at++) fit.add(pairs[2 * at], pairs[2 * at + 1]);
      if (fit.weight < leastPoints) continue;
      const line = LINE_PRICE + fit.lineCost() / variance;
      const arc = ARC_PRICE + fit.circleCost() / variance;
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
