import { it } from 'vitest';
import { expectOptimal, scanOf } from '../../../support/fit-checks.ts';
import { constraint, designOf, part } from '../../../support/operands.ts';
import { X, Z, itRefuses } from './cases.ts';

it.each(['plane', 'cone', 'sphere', 'torus'])('holds for a %s under each of two planes', (type) => {
  const parts = {
    first: part(type, [0, 0, -7], Z),
    top: part('plane', [0, 0, 0], Z),
    second: part(type, [37, 5, 2], X),
    side: part('plane', [30, 5, 2], X),
  };
  expectOptimal(scanOf(designOf(parts, [constraint('equalDepth', Object.keys(parts))]), 1));
});

itRefuses('equalDepth', [
  ['cylinder', 'plane', 'cone', 'plane'],
  ['plane', 'cone', 'plane', 'cone'],
  ['cone', 'plane'],
]);
