/**
 * Splits a track into the lines and arcs that minimise χ² plus a price for each, by dynamic
 * programming. A bin may be skipped at a price of its own, as an outlier or a blurred corner.
 * Only a few dozen places in each run are tried as breaks, which keeps the work linear.
 */
import { CircleFit } from '../../geometry/curves/circle-fit.ts';
import { PARAMETER_PRICE, type CurveScale } from './scale.ts';
import type { Bin, Track } from './tracks.ts';

export interface Run {
  bins: Bin[];
  round: boolean;
}

/** The χ² that a line or arc costs: its two or three parameters, and a break, which can follow the noise. */
export const LINE_PRICE = 3.2 * PARAMETER_PRICE;
export const ARC_PRICE = LINE_PRICE + 1.2 * PARAMETER_PRICE;
export const SKIP_PRICE = 11;
/** No average, of however many points, is taken to be more exact than this many times the noise. */
const FINEST_DETAIL = 0.12;
/** Breaks are tried at this many even places in a run, and ever closer to its ends. */
const EVEN_PLACES = 10;

interface Span {
  from: number;
  to: number;
  round: boolean;
}

function weightOf({ points }: Bin, { noise, correlation }: CurveScale): number {
  return 1 / (noise * noise * (correlation / points.length + FINEST_DETAIL ** 2));
}

/** Far more χ² than this many bins on one curve can have. */
function hopeless(bins: number): number {
  return 2.5 * bins + 2 * ARC_PRICE;
}

/** The ends of runs that are each made as long as the noise allows. */
function greedyBreaks(bins: Bin[], scale: CurveScale): number[] {
  const fit = new CircleFit();
  const breaks = [0];
  let excess = 0;
  let cost = 0;
  bins.forEach((bin, at) => {
    fit.add(bin.x, bin.y, weightOf(bin, scale));
    const next = fit.circleCost();
    excess = Math.max(0, excess + next - cost - 2 / scale.correlation);
    cost = next;
    if (excess < LINE_PRICE) return;
    breaks.push(at);
    fit.clear();
    fit.add(bin.x, bin.y, weightOf(bin, scale));
    excess = cost = 0;
  });
  return [...breaks, bins.length];
}

function placesAround(breaks: number[]): number[] {
  const places = new Set(breaks);
  breaks.slice(1).forEach((to, index) => {
    const from = breaks[index];
    const step = (to - from) / EVEN_PLACES;
    for (let place = 1; place < EVEN_PLACES; place++) places.add(from + Math.floor(place * step));
    for (let offset = 1; offset < 2 * step; offset = Math.ceil(1.5 * offset)) {
      places.add(from + offset).add(to - offset);
    }
  });
  return [...places].sort((a, b) => a - b);
}

function cheapest(bins: Bin[], places: number[], scale: CurveScale): Span[] {
  const weights = bins.map((bin) => weightOf(bin, scale));
  const costs = new Float64Array(places.length).fill(Infinity);
  const last = new Array<{ start: number; span?: Span }>(places.length);
  const fit = new CircleFit();
  const offer = (start: number, end: number, cost: number, round?: boolean): void => {
    if (!(costs[start] + cost < costs[end])) return;
    costs[end] = costs[start] + cost;
    const [from, to] = [places[start], places[end]];
    last[end] = round === undefined ? { start } : { start, span: { from, to, round } };
  };
  costs[0] = 0;
  for (let start = 0; start + 1 < places.length; start++) {
    let skipping = 0;
    for (let at = places[start]; at < places[start + 1]; at++) {
      skipping += SKIP_PRICE * Math.min(1, (2 * bins[at].points.length) / scale.correlation);
    }
    offer(start, start + 1, skipping);
    fit.clear();
    for (let end = start + 1, at = places[start]; end < places.length; end++) {
      for (; at < places[end]; at++) fit.add(bins[at].x, bins[at].y, weights[at]);
      const count = at - places[start];
      if (count < 3) continue;
      offer(start, end, fit.lineCost() + LINE_PRICE, false);
      if (count < 4) continue;
      const cost = fit.circleCost();
      offer(start, end, cost + ARC_PRICE, true);
      // A start that is this far behind the best way to get here can never catch up.
      if (cost > hopeless(count) || costs[start] + cost > costs[end] + ARC_PRICE) break;
    }
  }
  const spans: Span[] = [];
  for (let end = places.length - 1; end > 0; end = last[end].start) {
    const { span } = last[end];
    if (span) spans.push(span);
  }
  return spans.reverse();
}

function breaksOf(spans: Span[], count: number, shift = 0): number[] {
  const inner = spans
    .flatMap(({ from, to }) => [from, to])
    .map((at) => (at - shift + count) % count);
  return [...new Set([0, ...inner, count])].sort((a, b) => a - b);
}

export function splitTrack({ bins, closed }: Track, scale: CurveScale): Run[] {
  const count = bins.length;
  if (count < 3) return [];
  let spans = cheapest(bins, placesAround(greedyBreaks(bins, scale)), scale);
  for (let pass = 0; pass < 2; pass++) {
    // A closed track has no start, so it is begun again at a break far from the last beginning.
    const shift = closed && spans.length > 1 ? spans[spans.length >> 1].from : 0;
    bins = [...bins.slice(shift), ...bins.slice(0, shift)];
    spans = cheapest(bins, placesAround(breaksOf(spans, count, shift)), scale);
  }
  return spans.map(({ from, to, round }) => ({ bins: bins.slice(from, to), round }));
}
