import { seededRandom } from '../../../shared/random.ts';

/** A seeded source of a designer's choices. */
export function seededChoices(seed) {
  const random = seededRandom(seed);
  return {
    ...random,
    chance: (share) => random.uniform() < share,
    pick: (options) => options[random.below(options.length)],
    /** A length in whole half millimetres. */
    length: (low, high) => Math.max(0.5, Math.round(2 * random.between(low, high)) / 2),
  };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
