/** Sums, extremes and robust estimates over lists. Quantiles are in the project's `shared/`. */
import { median, quantile } from '../../shared/statistics.ts';

/** The standard deviation of normal errors is this many times their median size. */
const MEDIAN_TO_DEVIATION = 1.4826;

export function sumOf<Item>(items: Iterable<Item>, value: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += value(item);
  return sum;
}

/** The first of the items with the least value. There must be one. */
export function leastBy<Item>(items: Item[], value: (item: Item) => number): Item {
  let [best, least] = [items[0], Infinity];
  for (const item of items) {
    const own = value(item);
    if (own < least) [best, least] = [item, own];
  }
  return best;
}

export function mostBy<Item>(items: Item[], value: (item: Item) => number): Item {
  return leastBy(items, (item) => -value(item));
}

/** The `count` items with the least values, rising, without sorting them all. */
export function leastFew<Item>(
  items: Item[],
  value: (item: Item) => number,
  count: number,
): Item[] {
  const best: [Item, number][] = [];
  for (const item of items) {
    const own = value(item);
    if (best.length === count && own >= best[count - 1][1]) continue;
    best.splice(best.findLastIndex(([, other]) => other <= own) + 1, 0, [item, own]);
    best.length = Math.min(best.length, count);
  }
  return best.map(([item]) => item);
}

export function quantileOf<Item>(
  items: Item[],
  share: number,
  value: (item: Item) => number,
): number {
  return quantile(items.map(value), share);
}

/** The value that `share` of the total weight lies below; 0 if there are no items. */
export function weightedQuantile<Item>(
  items: Item[],
  share: number,
  value: (item: Item) => number,
  weight: (item: Item) => number,
): number {
  let left = share * sumOf(items, weight);
  const found = items
    .toSorted((a, b) => value(a) - value(b))
    .find((item) => (left -= weight(item)) <= 0);
  return found === undefined ? 0 : value(found);
}

export function weightedMedian<Item>(
  items: Item[],
  value: (item: Item) => number,
  weight: (item: Item) => number,
): number {
  return weightedQuantile(items, 0.5, value, weight);
}

/** The standard deviation of errors about zero, unmoved by a minority of wild ones. */
export function robustDeviation(errors: ArrayLike<number>): number {
  return MEDIAN_TO_DEVIATION * median(Float64Array.from(errors).map(Math.abs));
}

/** The share of a normal distribution below `z` standard deviations, to 2e-4, after Page. */
export function normalShare(z: number): number {
  return 1 / (1 + Math.exp(-z * (1.5976 + 0.070566 * z * z)));
}

/** The χ² that lies `z` standard deviations above its median, after Wilson and Hilferty. */
export function chiSquareAt(z: number, degreesOfFreedom: number): number {
  const ninth = 2 / (9 * degreesOfFreedom);
  return degreesOfFreedom * (1 - ninth + z * Math.sqrt(ninth)) ** 3;
}

/** The χ² that chance exceeds less than about once in ten thousand times. */
export function chanceLimit(degreesOfFreedom: number): number {
  return degreesOfFreedom + 2 * Math.sqrt(5 * degreesOfFreedom) + 10;
}
