import { dot, TURN, type Vector } from '../../shared/vector.ts';

/** The interval that a set of lengths or angles covers, in one pass and without sorting. */
export type Range = [from: number, to: number];

/** Angles are counted in this many bins, so gaps under half a degree are not seen. */
const ANGLE_BINS = 720;
/** A gap of more than this many radians is a real opening, however few the points. */
const WIDEST_SAMPLING_GAP = 0.75 * Math.PI;
/** Points in rows leave equal gaps, which are put down to sampling up to this many radians. */
const WIDEST_ROW_GAP = Math.PI / 3.5;

/** The range that points cover along a direction. */
export function rangeAlong(points: Vector[], direction: Vector): Range {
  return linearRange(points.map((point) => dot(point, direction)));
}

export function linearRange(values: ArrayLike<number>): Range {
  let from = Infinity;
  let to = -Infinity;
  for (let index = 0; index < values.length; index++) {
    if (values[index] < from) from = values[index];
    if (values[index] > to) to = values[index];
  }
  return [from, to];
}

/**
 * Whether `count` points scattered round a whole circle could leave this gap, in radians. Their
 * widest gap exceeds (ln n + c) mean gaps with probability e⁻ᶜ.
 */
export function isSamplingGap(gap: number, count: number): boolean {
  const meanGap = (TURN - gap) / Math.max(count - 1, 1);
  return gap <= Math.min(meanGap * (Math.log(count) + 6), WIDEST_SAMPLING_GAP);
}

/** The range of angles from −π to π: all but their widest gap, or a whole turn if sampling explains it. */
export function angularRange(angles: Float64Array): Range {
  const lows = new Float64Array(ANGLE_BINS).fill(Infinity);
  const highs = new Float64Array(ANGLE_BINS).fill(-Infinity);
  for (let index = 0; index < angles.length; index++) {
    const angle = angles[index];
    const bin = Math.min(Math.floor((angle / TURN + 0.5) * ANGLE_BINS), ANGLE_BINS - 1);
    if (angle < lows[bin]) lows[bin] = angle;
    if (angle > highs[bin]) highs[bin] = angle;
  }
  let previous = highs.findLast(Number.isFinite)! - TURN;
  let [from, widest, second] = [0, 0, 0];
  lows.forEach((low, bin) => {
    if (low === Infinity) return;
    const gap = low - previous;
    if (gap > widest) [from, widest, second] = [low, gap, widest];
    else second = Math.max(second, gap);
    previous = highs[bin];
  });
  const inRows = widest <= Math.min(2 * second, WIDEST_ROW_GAP);
  return inRows || isSamplingGap(widest, angles.length) ? [0, TURN] : [from, from + TURN - widest];
}

export function isWholeTurn([from, to]: Range): boolean {
  return to - from >= TURN;
}

/** Sorts values that repeat after a `period`, so that they start after their widest gap. */
export function unrolled(values: Float64Array, period: number): Float64Array {
  const sorted = values.toSorted();
  let first = 0;
  let widest = sorted[0] + period - sorted[sorted.length - 1];
  for (let index = 1; index < sorted.length; index++) {
    const gap = sorted[index] - sorted[index - 1];
    if (gap > widest) [first, widest] = [index, gap];
  }
  const wrapped = sorted.length - first;
  return sorted.map((_, index) =>
    index < wrapped ? sorted[first + index] : sorted[index - wrapped] + period,
  );
}
