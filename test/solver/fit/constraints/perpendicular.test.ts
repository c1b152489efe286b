import { part } from '../../../support/operands.ts';
import { X, Y, itHoldsForACopy, itHoldsForDirections, itRefuses } from './cases.ts';

itHoldsForDirections('perpendicular', 90);
itHoldsForACopy('perpendicular', 'line', part('line', [0, 40], X));
itHoldsForACopy('perpendicular', 'cylinder', part('plane', [0, 40, 0], Y));
itRefuses('perpendicular', [['circle', 'circle'], ['cylinder', 'sphere'], ['line']]);
