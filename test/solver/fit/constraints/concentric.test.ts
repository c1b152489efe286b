import { part } from '../../../support/operands.ts';
import { Y, Z, itHolds, itHoldsForACopy, itRefuses, pairsOf, spaces } from './cases.ts';

const hasCentre = (type) => type === 'sphere' || type === 'torus';

for (const { dimension, centres, axes, at } of spaces) {
  for (const [a, b] of pairsOf([...centres, ...axes])) {
    const first = part(a, at(0, 0, 0), Z, a === 'cone' ? 20 : 1.5);
    const second = part(b, at(0, 0, hasCentre(a) && hasCentre(b) ? 0 : 7), Z);
    itHolds(`${a} and ${b} in ${dimension}D`, 'concentric', { first, second });
  }
}
itHolds('cones that face each other', 'concentric', {
  first: part('cone', [0, 0, 0], Z),
  second: part('cone', [0, 0, 20], [0, 0, -1]),
});
itHoldsForACopy('concentric', 'circle', part('circle', [10, 20], Y, 5));
itHoldsForACopy('concentric', 'cylinder', part('cone', [10, 25, 0], Y));
itRefuses('concentric', [
  ['line', 'circle'],
  ['circle', 'translation'],
  ['plane', 'plane'],
  ['sphere', 'mirror'],
]);
