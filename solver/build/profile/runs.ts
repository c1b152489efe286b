/** The stretches of a curve that points cover. One segment may have several, as a slotted edge has. */
import { along, perimeter, type Arc } from '../../geometry/curves/arc.ts';
import { isSamplingGap, unrolled } from '../../math/ranges.ts';

/** A stretch with points, between two rising lengths along a curve. */
export interface Run {
  from: number;
  to: number;
  points: number;
}

export interface Coverage {
  /** The runs, in order along the curve. */
  runs: Run[];
  /** The distance between neighbouring points of one copy, in mm. */
  spacing: number;
  /** Whether the points go all the way round a circle. */
  whole: boolean;
}

/** Fewer points than this say little about their spacing. */
export const FEW_POINTS = 8;
/** A gap this many times the upper quartile of gaps may be a break. A false break is rejoined. */
const BREAK_GAPS = 4;
/** A break is at least this share of the points' span, which bounds the number of runs. */
const SHORTEST_BREAK = 0.001;
/** Runs that cover less than this share of their span are repeated points, not stretches. */
const LEAST_COVERED = 0.1;
/** An opening in a circle of at most this many radians, with nothing attached, is a flaw of the scan. */
const WIDEST_DROPOUT = Math.PI / 6;

export function lengthsAlong(curve: Arc, positions: Float64Array): Float64Array {
  return new Float64Array(positions.length / 3).map((_, at) =>
    along(curve, positions[3 * at], positions[3 * at + 1]),
  );
}

function upperQuartileGap(sorted: Float64Array): number {
  const gaps = sorted.subarray(1).map((length, index) => length - sorted[index]);
  return gaps.sort()[Math.floor(0.75 * gaps.length)] ?? 0;
}

function split(sorted: Float64Array, widestGap: number): Run[] {
  const runs: Run[] = [];
  let first = 0;
  for (let index = 1; index <= sorted.length; index++) {
    if (index < sorted.length && sorted[index] - sorted[index - 1] <= widestGap) continue;
    runs.push({ from: sorted[first], to: sorted[index - 1], points: index - first });
    first = index;
  }
  return runs;
}

export function coveredLength(runs: Run[]): number {
  return runs.reduce((sum, { from, to }) => sum + to - from, 0);
}

/** What the points of one or more copies, as lengths along the base curve, cover together. */
export function findCoverage(curve: Arc, copies: Float64Array[], tolerance: number): Coverage {
  const pooled = new Float64Array(copies.reduce((count, { length }) => count + length, 0));
  let filled = 0;
  for (const lengths of copies) {
    pooled.set(lengths, filled);
    filled += lengths.length;
  }
  const sorted = unrolled(pooled, perimeter(curve));
  const span = sorted[sorted.length - 1] - sorted[0];
  const richest = copies.reduce((a, b) => (b.length > a.length ? b : a));

  let runs = split(sorted, Infinity);
  let spacing = span / Math.max(richest.length - 1, 1);
  let places = richest.length;
  if (richest.length >= FEW_POINTS) {
    const usualGap = upperQuartileGap(
      copies.length === 1 ? sorted : unrolled(richest, perimeter(curve)),
    );
    const parts = split(
      sorted,
      Math.max(BREAK_GAPS * usualGap, SHORTEST_BREAK * span, 2 * tolerance),
    );
    if (coveredLength(parts) >= LEAST_COVERED * span) {
      runs = parts;
      spacing = Math.max(usualGap, coveredLength(parts) / richest.length);
    } else {
      places = parts.length;
      spacing = span / (places - 1);
    }
  }
  if (curve.curvature === 0) return { runs, spacing, whole: false };
  const opening = (perimeter(curve) - span) * curve.curvature;
  return { runs, spacing, whole: opening <= WIDEST_DROPOUT || isSamplingGap(opening, places) };
}
