import { part } from '../../../support/operands.ts';
import { X, Y, itHolds, itHoldsForACopy, itRefuses, pairsOf } from './cases.ts';

itHolds('circles', 'equalRadius', {
  first: part('circle', [0, 0]),
  second: part('circle', [9, 4]),
});
for (const [a, b] of pairsOf(['sphere', 'cylinder', 'torus'])) {
  const parts = { first: part(a, [0, 0, 0], X, 2.5), second: part(b, [20, 9, 4], Y, 2.5) };
  itHolds(`${a} and ${b}`, 'equalRadius', parts);
}
itHoldsForACopy('equalRadius', 'circle', part('circle', [0, 0]));
itRefuses('equalRadius', [
  ['circle', 'line'],
  ['circle', 'rotation'],
  ['cone', 'cylinder'],
  ['sphere'],
]);
