import { part } from '../../../support/operands.ts';
import { X, Y, itHolds, itRefuses } from './cases.ts';

itHolds('cones', 'equalAngle', {
  first: part('cone', [0, 0, 0], X),
  second: part('cone', [20, 9, 4], Y),
});
itRefuses('equalAngle', [['cone', 'cylinder'], ['cone', 'plane'], ['cone']]);
