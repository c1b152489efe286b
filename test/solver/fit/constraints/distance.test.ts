import { part } from '../../../support/operands.ts';
import { X, Y, itHolds, itHoldsForACopy, itRefuses, pairsOf, spaces } from './cases.ts';

for (const { dimension, flats, centres, axes, at } of spaces) {
  for (const [a, b] of pairsOf([...flats, ...centres, ...axes])) {
    const along = (type) => (flats.includes(type) ? X : Y);
    const slide = flats.includes(a) || b === 'cylinder' || b === 'cone' ? 6 : 0;
    const first = part(a, at(0, 0, 0), along(a));
    const second = part(b, at(24, slide, 0), along(b));
    itHolds(`${a} and ${b} in ${dimension}D`, 'distance', { first, second }, 24);
  }
  const first = part('translation', at(0, 0, 0), X, 12);
  itHolds(`a step in ${dimension}D`, 'distance', { first }, 12);
}
itHolds(
  'centres 0 apart',
  'distance',
  { first: part('circle', [0, 0]), second: part('circle', [0, 0], X, 5) },
  0,
);
itHoldsForACopy('distance', 'circle', part('circle', [13, 24]), 5);
itHoldsForACopy('distance', 'plane', part('plane', [0, 45, 0], Y), 25);
itRefuses('distance', [['circle'], ['mirror'], ['translation', 'plane']], 5);
