/** The slices around one slice, kept in a ring as that slice moves up through the volume. */
import { newSlices, readSlice } from '../volume/slice.ts';
import type { Volume, Voxels } from '../volume/volume.ts';

export class Slab {
  readonly voxels: Voxels;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  /** Where each slice starts in `voxels`, while it is there. */
  readonly starts: Int32Array;
  private readonly held: Int32Array;
  private readonly volume: Volume;
  private readonly margin: number;
  private readonly air: number;

  /** Holds `margin` slices on either side. Voxels that are not numbers become `air`. */
  constructor(volume: Volume, margin: number, air: number) {
    [this.width, this.height, this.depth] = volume.size;
    const count = Math.min(this.depth, 2 * margin + 2);
    this.voxels = newSlices(volume, count);
    this.held = new Int32Array(count).fill(-1);
    this.starts = Int32Array.from(volume.slices, (_, k) => (k % count) * this.width * this.height);
    this.volume = volume;
    this.margin = margin;
    this.air = air;
  }

  /** Makes ready for work between slices `k` and `k + 1`. */
  moveTo(k: number): void {
    const last = Math.min(this.depth - 1, k + 1 + this.margin);
    for (let index = Math.max(0, k - this.margin); index <= last; index++) {
      if (this.held[index % this.held.length] === index) continue;
      this.held[index % this.held.length] = index;
      const start = this.starts[index];
      const slice = this.voxels.subarray(start, start + this.width * this.height);
      readSlice(this.volume, index, slice);
      if (!this.volume.type.startsWith('float')) continue;
      for (let at = 0; at < slice.length; at++)
        if (!Number.isFinite(slice[at])) slice[at] = this.air;
    }
  }

  contains(x: number, y: number, z: number): boolean {
    return (
      x >= 0 &&
      y >= 0 &&
      z >= 0 &&
      x <= this.width - 1 &&
      y <= this.height - 1 &&
      z <= this.depth - 1
    );
  }

  /** Beyond the border, the border's values go on. */
  nearest(x: number, y: number, z: number): number {
    const i = Math.max(0, Math.min(this.width - 1, (x + 0.5) | 0));
    const j = Math.max(0, Math.min(this.height - 1, (y + 0.5) | 0));
    const k = Math.max(0, Math.min(this.depth - 1, (z + 0.5) | 0));
    return this.voxels[this.starts[k] + j * this.width + i];
  }

  /** Trilinear. Beyond the border, the border's values go on. */
  at(x: number, y: number, z: number): number {
    const { voxels, width, height, depth, starts } = this;
    if (x < 0) x = 0;
    if (y < 0) y = 0;
    if (z < 0) z = 0;
    let i = x | 0;
    let j = y | 0;
    let k = z | 0;
    const u = x - i;
    const v = y - j;
    const w = z - k;
    let right = 1;
    let down = width;
    let up = 1;
    if (i >= width - 1) {
      i = width - 1;
      right = 0;
    }
    if (j >= height - 1) {
      j = height - 1;
      down = 0;
    }
    if (k >= depth - 1) {
      k = depth - 1;
      up = 0;
    }
    const a = starts[k] + j * width + i;
    const b = starts[k + up] + j * width + i;
    const a0 = voxels[a];
    const a1 = voxels[a + down];
    const b0 = voxels[b];
    const b1 = voxels[b + down];
    const lowNear = a0 + u * (voxels[a + right] - a0);
    const lowFar = a1 + u * (voxels[a + down + right] - a1);
    const highNear = b0 + u * (voxels[b + right] - b0);
    const highFar = b1 + u * (voxels[b + down + right] - b1);
    const low = lowNear + v * (lowFar - lowNear);
    return low + w * (highNear + v * (highFar - highNear) - low);
  }
}
