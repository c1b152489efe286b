/** The slices around one slice, kept in a ring as that slice moves up through the volume. */
import { InputError } from '../../../shared/errors.ts';
import { newSlices, readSlice } from '../voxels/slice.ts';
import type { Volume, Voxels } from '../voxels/volume.ts';
import { PaddingMask } from './padding.ts';

/** The most voxels that a slab can hold, since their indices are 32-bit integers. */
const MOST_VOXELS = 2 ** 31 - 1;

export class Slab {
  readonly voxels: Voxels;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  /**
   * Index n along an axis adds `places[firstPlace[axis] + n]` to a voxel's place in `voxels`. The
   * table runs on for a margin beyond the volume, where it repeats the border.
   */
  readonly places: Int32Array;
  readonly firstPlace = new Int32Array(3);
  readonly padding?: PaddingMask;
  private readonly held: Int32Array;
  private readonly volume: Volume;
  private readonly margin: number;
  private readonly air: number;

  /** Holds `margin` slices on either side. Padding, and voxels that are not numbers, become `air`. */
  constructor(volume: Volume, margin: number, air: number, padding?: number) {
    const [width, height, depth] = volume.size;
    const count = Math.min(depth, 2 * margin + 2);
    if (count * width * height > MOST_VOXELS) {
      throw new InputError(
        `edges this blurred need ${count} slices at a time, and these are too large for that`,
      );
    }
    const places: number[] = [];
    volume.size.forEach((length, axis) => {
      this.firstPlace[axis] = places.length + margin + 1;
      for (let index = -margin - 1; index <= length + margin; index++) {
        const within = Math.max(0, Math.min(length - 1, index));
        places.push(
          axis === 0 ? within : width * (axis === 1 ? within : (within % count) * height),
        );
      }
    });
    this.places = Int32Array.from(places);
    this.voxels = newSlices(volume, count);
    this.held = new Int32Array(count).fill(-1);
    this.width = width | 0;
    this.height = height | 0;
    this.depth = depth | 0;
    this.volume = volume;
    this.margin = margin;
    this.air = air;
    if (padding !== undefined) this.padding = new PaddingMask(volume.size, count, padding);
  }

  /** Makes ready for work between slices `k` and `k + 1`. */
  moveTo(k: number): void {
    const last = Math.min(this.depth - 1, k + 1 + this.margin);
    for (let index = Math.max(0, k - this.margin); index <= last; index++) {
      if (this.held[index % this.held.length] === index) continue;
      this.held[index % this.held.length] = index;
      const start = this.placeOf(0, 0, index);
      const slice = this.voxels.subarray(start, start + this.width * this.height);
      readSlice(this.volume, index, slice);
      this.padding?.clear(slice, index, this.air);
      if (!this.volume.type.startsWith('float')) continue;
      for (let at = 0; at < slice.length; at++)
        if (!Number.isFinite(slice[at])) slice[at] = this.air;
    }
  }

  placeOf(i: number, j: number, k: number): number {
    const { places, firstPlace } = this;
    return places[firstPlace[0] + i] + places[firstPlace[1] + j] + places[firstPlace[2] + k];
  }

  /** Whether the point is at most `slack` beyond the outermost voxels' centres. */
  contains(x: number, y: number, z: number, slack = 0): boolean {
    if (x < -slack || y < -slack || z < -slack) return false;
    return (
      x - slack <= this.width - 1 && y - slack <= this.height - 1 && z - slack <= this.depth - 1
    );
  }

  /**
   * Interpolates trilinearly at `points` number `first` up to `end`, three numbers each. Arrays go
   * in and out because numbers passed one by one would each be allocated.
   */
  sample(points: Float64Array, first: number, end: number, values: Float64Array): void {
    const { voxels, places, firstPlace } = this;
    const firstX = firstPlace[0];
    const firstY = firstPlace[1];
    const firstZ = firstPlace[2];
    for (let index = first; index < end; index++) {
      const x = points[3 * index] + firstX;
      const y = points[3 * index + 1] + firstY;
      const z = points[3 * index + 2] + firstZ;
      const i = x | 0;
      const j = y | 0;
      const k = z | 0;
      const u = x - i;
      const v = y - j;
      const left = places[i];
      const right = places[i + 1];
      const near = places[j];
      const far = places[j + 1];
      const below = places[k];
      const above = places[k + 1];
      const a = voxels[below + near + left];
      const b = voxels[below + far + left];
      const c = voxels[above + near + left];
      const d = voxels[above + far + left];
      const lowNear = a + u * (voxels[below + near + right] - a);
      const lowFar = b + u * (voxels[below + far + right] - b);
      const highNear = c + u * (voxels[above + near + right] - c);
      const highFar = d + u * (voxels[above + far + right] - d);
      const low = lowNear + v * (lowFar - lowNear);
      values[index] = low + (z - k) * (highNear + v * (highFar - highNear) - low);
    }
  }
}
