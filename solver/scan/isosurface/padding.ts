/**
 * Scanners fill what lies outside their field of view with a constant, of any grey. The field is
 * convex, so on every line of voxels that padding is a run at the start and a run at the end.
 */
import { median } from '../../../shared/statistics.ts';
import type { Voxels } from '../voxels/volume.ts';
import type { SampledLine } from './samples.ts';

/** Padding gives way in one step, at least this many times as high as the change over the next voxels. */
const ABRUPTNESS = 3.5;
const NEXT_VOXELS = 3;
const LEAST_RUNS = 8;
/** A centred field has runs this alike at a line's two ends, in voxels, on this share of the lines. */
const CENTRED = { voxels: 2, share: 0.9 };
/** A field that fills the volume comes within this share of a line's length of its ends. */
const FILLING_MARGIN = 0.03;
/** A point this near to padding, in voxels, is placed by grey values that were never measured. */
const PADDING_REACH = 2;

/** A constant that may be padding, or else air that a program has cleaned. */
export interface Filling {
  grey: number;
  /** The lines, with NaN in its place. */
  lines: SampledLine[];
  /** The grey values next to it. */
  rim: number[];
  /** Whether those are noisy, as measured values are. */
  isNoisy: boolean;
  /** Whether what it surrounds is centred in the volume and fills it, as a field of view does. */
  isField: boolean;
}

/** How many values from `start` on, in steps of `step`, are `grey`: at most `length`. */
function runLength(
  values: ArrayLike<number>,
  start: number,
  step: number,
  length: number,
  grey: number,
): number {
  let run = 0;
  while (run < length && Object.is(Math.fround(values[start + run * step]) + 0, grey)) run++;
  return run;
}

/** The lengths of the runs of `grey` at a line's two ends. */
function runsOf(
  values: ArrayLike<number>,
  grey: number,
  start = 0,
  length = values.length,
): number[] {
  const first = runLength(values, start, 1, length, grey);
  return [first, runLength(values, start + length - 1, -1, length - first, grey)];
}

/** The constant that takes up the most voxels at the lines' ends. */
function commonestAtEnds(lines: SampledLine[]): number | undefined {
  const counts = new Map<number, number>();
  for (const { values } of lines) {
    for (const grey of new Set([values[0], values[values.length - 1]])) {
      const [first, last] = runsOf(values, grey);
      counts.set(grey, (counts.get(grey) ?? 0) + Math.max(first, last) - 1);
    }
  }
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

export function findFilling(all: SampledLine[]): Filling | undefined {
  const grey = commonestAtEnds(all);
  if (grey === undefined) return undefined;
  const [rim, changes]: number[][] = [[], []];
  let [crossing, centred, narrowest] = [0, 0, 1];
  const lines = all.map(({ values, beside }) => {
    const { length } = values;
    const [first, last] = runsOf(values, grey);
    const end = length - last;
    if (end - first > NEXT_VOXELS) {
      crossing++;
      if (Math.abs(first - last) <= CENTRED.voxels) centred++;
      narrowest = Math.min(narrowest, Math.max(first, last) / length);
      for (const [run, at, inwards] of [
        [first, first, 1],
        [last, end - 1, -1],
      ]) {
        if (run < 2) continue;
        rim.push(values[at]);
        changes.push(Math.abs(values[at + inwards * NEXT_VOXELS] - values[at]));
      }
    }
    return { values: values.slice().fill(NaN, 0, first).fill(NaN, end), beside };
  });
  const change = median(changes);
  const step = median(rim.map((value) => Math.abs(value - grey)));
  if (rim.length < LEAST_RUNS || step < ABRUPTNESS * change) return undefined;
  const isField = centred >= CENTRED.share * crossing && narrowest <= FILLING_MARGIN;
  return { grey, lines, rim, isNoisy: change > 0, isField };
}

/** Remembers where the padding lies in a ring of slices. */
export class PaddingMask {
  /** For each row of the ring, the first measured voxel and the one after the last. */
  private readonly spans: Int32Array;
  private readonly size: number[];
  private readonly count: number;
  private readonly grey: number;

  constructor(size: number[], count: number, grey: number) {
    this.spans = new Int32Array(2 * size[1] * count);
    this.size = size;
    this.count = count;
    this.grey = grey;
  }

  /** Finds the padding of slice `k`, and makes it `air`. */
  clear(slice: Voxels, k: number, air: number): void {
    const [width, height] = this.size;
    for (let j = 0; j < height; j++) {
      const start = j * width;
      const [first, last] = runsOf(slice, this.grey, start, width);
      slice.fill(air, start, start + first);
      slice.fill(air, start + width - last, start + width);
      this.spans.set([first, width - last], 2 * ((k % this.count) * height + j));
    }
  }

  isNear(i: number, j: number, k: number): boolean {
    const { spans, size, count } = this;
    const left = Math.max(0, i - PADDING_REACH);
    const right = Math.min(size[0] - 1, i + PADDING_REACH);
    // The field is convex, so the corners of the cube around the voxel tell.
    for (let corner = 0; corner < 4; corner++) {
      const row = Math.max(0, Math.min(size[1] - 1, j + (corner & 1 ? 1 : -1) * PADDING_REACH));
      const slice = Math.max(0, Math.min(size[2] - 1, k + (corner & 2 ? 1 : -1) * PADDING_REACH));
      const at = 2 * ((slice % count) * size[1] + row);
      if (left < spans[at] || right >= spans[at + 1]) return true;
    }
    return false;
  }
}
