/** Subsets of a list or of a cloud's points: by stride, at random, or by space. */
import { seededRandom } from '../../shared/random.ts';

/** At most `most` of the items, at even strides through the list, from `phase` of a stride on. */
export function evenly<Item>(items: Item[], most: number, phase = 0.5): Item[] {
  if (items.length <= most) return items;
  const kept: Item[] = [];
  for (let rank = 0; rank < most; rank++)
    kept.push(items[Math.floor(((rank + phase) * items.length) / most)]);
  return kept;
}

/**
 * At most `most` of the indices below `count`, rising. One is drawn at random from each equal run,
 * since a regular stride would pick out a scanner's rows.
 */
export function randomIndices(count: number, most: number): Int32Array {
  const random = seededRandom(count);
  const chosen = new Int32Array(Math.min(count, most));
  const stride = count / chosen.length;
  for (let rank = 0; rank < chosen.length; rank++) {
    const first = Math.floor(rank * stride);
    chosen[rank] = first + random.below(Math.floor((rank + 1) * stride) - first);
  }
  return chosen;
}

/** The points at `randomIndices`; the same array if it has no more than `most`. */
export function thinned(positions: Float64Array, most: number): Float64Array {
  const count = positions.length / 3;
  return count <= most ? positions : pick(positions, randomIndices(count, most));
}

/** Points that lie apart: each is kept, in the given order, unless it is `near` one that was kept before. */
export function spacedOut(
  order: ArrayLike<number>,
  near: (point: number) => Iterable<number>,
): number[] {
  const covered = new Uint8Array(order.length);
  const kept: number[] = [];
  for (let rank = 0; rank < order.length; rank++) {
    if (covered[order[rank]]) continue;
    kept.push(order[rank]);
    for (const other of near(order[rank])) covered[other] = 1;
  }
  return kept;
}

/** The points with these indices, from an array that holds three numbers a point. */
export function pick(values: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(3 * indices.length);
  for (let rank = 0; rank < indices.length; rank++) {
    picked[3 * rank] = values[3 * indices[rank]];
    picked[3 * rank + 1] = values[3 * indices[rank] + 1];
    picked[3 * rank + 2] = values[3 * indices[rank] + 2];
  }
  return picked;
}

export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (test(index)) indices[found++] = index;
  return indices.slice(0, found);
}
