import { heading } from '../../../../resources/examples/patches.ts';
import { part } from '../../../support/operands.ts';
import { X, itHolds, itHoldsForACopy, itHoldsForDirections, itRefuses } from './cases.ts';

itHoldsForDirections('angle', 35, 35);
itHoldsForACopy('angle', 'line', part('line', [0, 40], heading(70)), 20);

for (const degrees of [0, 0.5, 89.5, 90]) {
  const first = part('plane', [0, 0, 0], X);
  const second = (type, between) => part(type, [20, 5, 0], [...heading(between), 0]);
  itHolds(`planes at ${degrees}°`, 'angle', { first, second: second('plane', degrees) }, degrees);
  const leaning = second('cylinder', 90 - degrees);
  itHolds(`a plane and an axis at ${degrees}°`, 'angle', { first, leaning }, degrees);
}

itRefuses(
  'angle',
  [
    ['circle', 'line'],
    ['sphere', 'cone'],
  ],
  30,
);
