import { part } from '../../../support/operands.ts';
import { Y, itHoldsForACopy, itHoldsForDirections, itRefuses } from './cases.ts';

itHoldsForDirections('parallel', 0);
itHoldsForACopy('parallel', 'line', part('line', [0, 40], Y));
itHoldsForACopy('parallel', 'cylinder', part('cylinder', [0, 40, 0], Y));
itRefuses('parallel', [['circle', 'line'], ['line', 'rotation'], ['sphere', 'plane'], ['plane']]);
