/**
 * Keeps the points of lowest rank. Ranks follow a low-discrepancy sequence over the voxels, so any
 * cutoff leaves an even scatter, and the same one whichever thread finishes first.
 */

/** The numbers in a point's record: its position and normal in voxel indices, and its rank. */
export const RECORD = 7;
const RANK = 6;
const BINS = 4096;
/** Points are held up to this many times the limit, so that thinning is seldom. */
const SLACK = 1.25;

/** A crossing's rank, from 0 to 1. The steps are 2³² over the powers of the root of x⁵ = x + 1. */
export function rankOf(i: number, j: number, k: number, axis: number): number {
  const sum =
    Math.imul(i, 0xdb4f0b91) +
    Math.imul(j, 0xbbe05633) +
    Math.imul(k, 0xa0f2ec75) +
    Math.imul(axis, 0x89e18285);
  return Math.fround((sum >>> 0) * 2 ** -32 * (1 - 2 ** -24));
}

export class ThinnedPoints {
  /** The records of each slice. */
  readonly slices: Float32Array[] = [];
  count = 0;
  /** The share of all points that is kept. */
  cutoff = 1;
  private readonly most: number;

  constructor(most: number) {
    this.most = most;
  }

  add(slice: number, records: Float32Array): void {
    this.slices[slice] = this.cutoff < 1 ? this.belowCutoff(records) : records;
    this.count += this.slices[slice].length / RECORD;
    if (this.count > SLACK * this.most) this.thin();
  }

  private belowCutoff(records: Float32Array): Float32Array {
    let length = 0;
    for (let at = 0; at < records.length; at += RECORD) {
      if (records[at + RANK] >= this.cutoff) continue;
      for (let field = 0; field < RECORD; field++) records[length++] = records[at + field];
    }
    // Copies would pile up faster than they are collected, so only a great saving earns one.
    const worthCopying = 4 * length < records.buffer.byteLength / 2;
    return worthCopying ? records.slice(0, length) : records.subarray(0, length);
  }

  private forEachRank(visit: (rank: number, bin: number) => void): void {
    const scale = BINS / this.cutoff;
    this.slices.forEach((records) => {
      for (let at = RANK; at < records.length; at += RECORD)
        visit(records[at], (records[at] * scale) | 0);
    });
  }

  /** Brings the count down to the limit. */
  thin(): void {
    if (this.count <= this.most) return;
    const counts = new Uint32Array(BINS + 1);
    this.forEachRank((_, bin) => counts[bin]++);
    let [last, room] = [0, this.most];
    while (counts[last] <= room) room -= counts[last++];
    const ranks: number[] = [];
    this.forEachRank((rank, bin) => bin === last && ranks.push(rank));
    this.cutoff = Float32Array.from(ranks).sort()[room];
    this.count = 0;
    this.slices.forEach((records, slice) => {
      this.slices[slice] = this.belowCutoff(records);
      this.count += this.slices[slice].length / RECORD;
    });
  }
}
