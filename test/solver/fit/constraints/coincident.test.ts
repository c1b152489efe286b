import { part } from '../../../support/operands.ts';
import {
  X,
  Y,
  itHolds,
  itHoldsForACopy,
  itRefuses,
  pairsAcross,
  pairsOf,
  spaces,
} from './cases.ts';

for (const { dimension, flats, centres, axes, at } of spaces) {
  for (const [a, b] of [...pairsOf(flats), ...pairsAcross(flats, [...centres, ...axes])]) {
    const first = part(a, at(0, 0, 0), X);
    const second = part(b, at(0, 18, 5), flats.includes(b) ? X : Y);
    itHolds(`${a} and ${b} in ${dimension}D`, 'coincident', { first, second });
  }
}
itHoldsForACopy('coincident', 'line', part('line', [40, 20], Y));
itHoldsForACopy('coincident', 'cylinder', part('plane', [10, 40, 0], X));
itRefuses('coincident', [['line', 'translation'], ['translation', 'sphere'], ['plane']]);
