/** The range of values without their outliers: a point far along a face's surface must not stretch the face. */
import { TURN } from '../../shared/vector.ts';
import { linearRange, type Range } from './ranges.ts';

/** Outliers at one end make up less than this share of a face's points. */
const OUTLIER_SHARE = 0.02;
/** The gap before outliers is wider than this share of the face, which the gap between rows never is. */
const LEAST_GAP = 0.03;
/** That gap is also wider than this many mean gaps, which chance hardly leaves even where points thin out. */
const LEAST_MEAN_GAPS = 25;
const BINS = 1024;

/** The range of the values, without the few that a gap separates from the rest. */
export function denseRange(values: Float64Array): Range {
  const [from, to] = linearRange(values);
  const lows = new Float64Array(BINS + 1).fill(Infinity);
  const highs = new Float64Array(BINS + 1).fill(-Infinity);
  const counts = new Int32Array(BINS + 1);
  const perLength = BINS / (to - from || 1);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const bin = Math.floor((value - from) * perLength);
    if (value < lows[bin]) lows[bin] = value;
    if (value > highs[bin]) highs[bin] = value;
    counts[bin]++;
  }
  const filled = [...counts.keys()].filter((bin) => counts[bin] > 0);
  if (filled.length === 0) return [from, to];
  const most = OUTLIER_SHARE * values.length;
  let [first, last] = [0, filled.length - 1];
  for (let passed = 0; (passed += counts[filled[first]]) <= most;) first++;
  for (let passed = 0; (passed += counts[filled[last]]) <= most;) last--;
  const length = highs[filled[last]] - lows[filled[first]];
  const widest = length * Math.max(LEAST_GAP, LEAST_MEAN_GAPS / values.length);
  const joinsNext = (at: number): boolean => lows[filled[at + 1]] - highs[filled[at]] <= widest;
  while (first > 0 && joinsNext(first - 1)) first--;
  while (last < filled.length - 1 && joinsNext(last)) last++;
  return [lows[filled[first]], highs[filled[last]]];
}

/** Moves each outlier among angles from −π to π onto the nearer end of the others' range. */
export function withoutOutlyingAngles(angles: Float64Array): Float64Array {
  let [x, y] = [0, 0];
  for (let index = 0; index < angles.length; index++) {
    x += Math.cos(angles[index]);
    y += Math.sin(angles[index]);
  }
  const middle = Math.atan2(y, x);
  const turned = angles.map((angle) => angle - TURN * Math.round((angle - middle) / TURN));
  const [from, to] = denseRange(turned);
  return angles.map((angle, index) => {
    const kept = Math.min(to, Math.max(from, turned[index]));
    return kept === turned[index] ? angle : kept - TURN * Math.round(kept / TURN);
  });
}
