/** Recognises specks: islands of a few voxels that noise makes, in air or in material. */
import type { Slab } from './slab.ts';

/** An island that reaches more than this many voxels from one of its own is no speck. */
export const SPECK_REACH = 4;
const SIDE = 2 * SPECK_REACH + 1;
/** The most voxels in a speck, by dimension. Three voxels across is too small to keep a shape through blur. */
const MOST_VOXELS = { 2: 9, 3: 27 };
/** A speck is also under this share of the volume, since a tiny volume's part has few voxels itself. */
const MOST_SHARE = 0.002;

export function mostVoxelsInSpeck([width, height, depth]: number[]): number {
  return Math.min(MOST_VOXELS[depth === 1 ? 2 : 3], MOST_SHARE * (width * height * depth));
}

/** Tests for specks by a flood fill of a few voxels. */
export class SpeckTest {
  private readonly visits = new Uint32Array(SIDE ** 3);
  private readonly queue = new Int32Array(3 * (MOST_VOXELS[3] + 7));
  private visit = 0;
  private readonly slab: Slab;
  private readonly threshold: number;
  private readonly most: number;

  constructor(slab: Slab, threshold: number) {
    this.slab = slab;
    this.threshold = threshold;
    this.most = mostVoxelsInSpeck([slab.width, slab.height, slab.depth]);
  }

  /** Whether voxel (i, j, k) and those on its side of the threshold that it touches are a speck. */
  isSpeck(i: number, j: number, k: number): boolean {
    const { slab, threshold, visits, queue } = this;
    const bright = slab.voxels[slab.placeOf(i, j, k)] > threshold;
    const visit = ++this.visit;
    queue[0] = queue[1] = queue[2] = 0;
    visits[(SIDE ** 3 - 1) / 2] = visit;
    let count = 1;
    for (let next = 0; next < count; next++) {
      if (count > this.most) return false;
      for (let face = 0; face < 6; face++) {
        const step = face & 1 ? 1 : -1;
        const x = queue[3 * next] + (face >> 1 === 0 ? step : 0);
        const y = queue[3 * next + 1] + (face >> 1 === 1 ? step : 0);
        const z = queue[3 * next + 2] + (face >> 1 === 2 ? step : 0);
        if (!slab.contains(i + x, j + y, k + z)) continue;
        if (slab.voxels[slab.placeOf(i + x, j + y, k + z)] > threshold !== bright) continue;
        if (Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) > SPECK_REACH) return false;
        const cell = ((z + SPECK_REACH) * SIDE + y + SPECK_REACH) * SIDE + x + SPECK_REACH;
        if (visits[cell] === visit) continue;
        visits[cell] = visit;
        queue[3 * count] = x;
        queue[3 * count + 1] = y;
        queue[3 * count++ + 2] = z;
      }
    }
    return true;
  }
}
