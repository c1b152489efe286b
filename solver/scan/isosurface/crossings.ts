/** One point wherever the threshold passes between two neighbouring voxels, slice by slice. */
import type { VoxelBox } from '../../../shared/volume.ts';
import type { Volume } from '../voxels/volume.ts';
import type { Edges } from './edges.ts';
import { LinkPoint } from './link-point.ts';
import { marginFor } from './placement.ts';
import { Slab } from './slab.ts';
import { rankOf, RECORD } from './thinning.ts';

export interface SurfaceTask {
  volume: Volume;
  edges: Edges;
  box: VoxelBox;
}

export class CrossingFinder {
  private readonly slab: Slab;
  private readonly link: LinkPoint;
  private readonly threshold: number;
  private readonly box: VoxelBox;
  private readonly rowWords: number;
  /** One bit a voxel of the box, set for material: of this slice and of the next. */
  private masks: Int32Array[];
  private maskedSlice = -1;
  private records = new Float32Array(RECORD * 4096);
  private length = 0;
  private cutoff = 1;

  constructor({ volume, edges, box }: SurfaceTask) {
    this.slab = new Slab(volume, marginFor(edges), edges.air, edges.padding);
    this.link = new LinkPoint(this.slab, edges);
    this.threshold = edges.threshold;
    this.box = box;
    // One bit more than the row, which repeats its last voxel to the end of the word.
    this.rowWords = ((box.max[0] - box.min[0] + 1) >> 5) + 1;
    this.masks = [0, 1].map(() => new Int32Array(this.rowWords * (box.max[1] - box.min[1] + 1)));
  }

  private mask(k: number, into: Int32Array): void {
    const { voxels } = this.slab;
    const { threshold, rowWords } = this;
    const { min, max } = this.box;
    for (let j = min[1], word = 0; j <= max[1]; j++) {
      let at = this.slab.placeOf(min[0], j, k);
      const last = at + max[0] - min[0];
      for (let whole = 1; whole < rowWords; whole++) {
        let bits = 0;
        for (let bit = 0; bit < 32; bit += 4, at += 4) {
          const four =
            +(voxels[at] > threshold) |
            (+(voxels[at + 1] > threshold) << 1) |
            (+(voxels[at + 2] > threshold) << 2) |
            (+(voxels[at + 3] > threshold) << 3);
          bits |= four << bit;
        }
        into[word++] = bits;
      }
      let bits = 0;
      for (let bit = 0; bit < 32; bit++)
        bits |= +(voxels[Math.min(last, at + bit)] > threshold) << bit;
      into[word++] = bits;
    }
  }

  private addPoint(i: number, j: number, k: number, axis: number): void {
    const rank = rankOf(i, j, k, axis);
    if (rank >= this.cutoff || !this.link.place(i, j, k, axis)) return;
    const { point, normal } = this.link;
    if (this.length === this.records.length) {
      const larger = new Float32Array(2 * this.length);
      larger.set(this.records);
      this.records = larger;
    }
    const { records, length } = this;
    for (let index = 0; index < 3; index++) {
      records[length + index] = point[index];
      records[length + 3 + index] = normal[index];
    }
    records[length + 6] = rank;
    this.length += RECORD;
  }

  /** The records of the points from slice `k` up to the next, of a rank below `cutoff`. */
  find(k: number, cutoff: number): Float32Array<ArrayBuffer> {
    const { rowWords } = this;
    const { min, max } = this.box;
    this.slab.moveTo(k);
    if (this.maskedSlice === k) this.masks.reverse();
    else this.mask(k, this.masks[0]);
    this.maskedSlice = Math.min(k + 1, max[2]);
    const [mask, above] = this.masks;
    this.mask(this.maskedSlice, above);
    this.cutoff = cutoff;
    this.length = 0;
    for (let j = min[1], at = 0; j <= max[1]; j++) {
      for (let word = 0; word < rowWords; word++, at++) {
        const bits = mask[at];
        const alongX =
          bits ^ (word + 1 < rowWords ? (bits >>> 1) | (mask[at + 1] << 31) : bits >> 1);
        const alongY = j < max[1] ? bits ^ mask[at + rowWords] : 0;
        const alongZ = bits ^ above[at];
        for (let rest = alongX | alongY | alongZ; rest !== 0; rest &= rest - 1) {
          const bit = rest & -rest;
          const i = min[0] + 32 * word + 31 - Math.clz32(bit);
          if (i > max[0]) break;
          if (alongX & bit) this.addPoint(i, j, k, 0);
          if (alongY & bit) this.addPoint(i, j, k, 1);
          if (alongZ & bit) this.addPoint(i, j, k, 2);
        }
      }
    }
    return this.records.slice(0, this.length);
  }
}
