/** A sample of a volume's rows, each with the four rows around it: enough to judge it by. */
import { seededRandom } from '../../../shared/random.ts';
import type { VoxelBox } from '../../../shared/volume.ts';
import { newSlices, readSlice } from '../voxels/slice.ts';
import type { Volume } from '../voxels/volume.ts';

/** A line of voxels. `beside` holds its neighbours: before and after along one axis, then another. */
export interface SampledLine {
  values: Float32Array;
  beside: Float32Array[];
}

/** An edge is measured along a line only if the cosine between the line and its normal is at least this. */
export const SQUARELY = 0.85;

/** That cosine, between the voxel `at` and the next. */
export function squarenessAt({ values, beside: [a, b, c, d] }: SampledLine, at: number): number {
  const change = values[at + 1] - values[at];
  const sideways = (b[at] + b[at + 1] - a[at] - a[at + 1]) / 4;
  const upwards = (d[at] + d[at + 1] - c[at] - c[at + 1]) / 4;
  return Math.abs(change) / Math.sqrt(change * change + sideways * sideways + upwards * upwards);
}

export interface Effort {
  slices: number;
  voxels: number;
}

export const QUICK_LOOK: Effort = { slices: 24, voxels: 150_000 };
/** A larger sample, for a part so small or flat that a quick look may miss it. */
export const CLOSE_LOOK: Effort = { slices: 512, voxels: 4_000_000 };

/** One index from each of `count` equal stretches, at random, so as not to beat with a pattern. */
function spread(first: number, last: number, count: number, uniform: () => number): number[] {
  const length = last - first + 1;
  if (count >= length) return Array.from({ length }, (_, at) => first + at);
  return Array.from(
    { length: count },
    (_, at) => first + Math.floor(((at + uniform()) * length) / count),
  );
}

export function sampleLines(volume: Volume, { min, max }: VoxelBox, effort: Effort): SampledLine[] {
  const [width, height, depth] = volume.size;
  const { uniform } = seededRandom(1);
  const chosen = spread(min[2], max[2], effort.slices, uniform);
  const count = Math.ceil(effort.voxels / chosen.length / (max[0] - min[0] + max[1] - min[1] + 2));
  const held = [0, 1, 2].map(() => ({ index: -1, voxels: newSlices(volume) }));
  const lines: SampledLine[] = [];
  for (const k of chosen) {
    const [below, slice, above] = [Math.max(0, k - 1), k, Math.min(depth - 1, k + 1)].map(
      (index) => {
        const place = held[index % 3];
        if (place.index !== index) readSlice(volume, index, place.voxels);
        place.index = index;
        return place.voxels;
      },
    );
    for (const along of [0, 1]) {
      const across = 1 - along;
      const [step, sideStep] = along === 0 ? [1, width] : [width, 1];
      const line = (voxels: typeof slice, at: number): Float32Array => {
        const side = Math.max(0, Math.min((along === 0 ? height : width) - 1, at));
        const values = new Float32Array(max[along] - min[along] + 1);
        const start = side * sideStep + min[along] * step;
        for (let index = 0; index < values.length; index++)
          values[index] = voxels[start + index * step];
        return values;
      };
      for (const at of spread(min[across], max[across], count, uniform)) {
        const beside = [line(slice, at - 1), line(slice, at + 1), line(below, at), line(above, at)];
        lines.push({ values: line(slice, at), beside });
      }
    }
  }
  return lines;
}
