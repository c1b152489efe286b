import { lengths, type Relation, type Residual } from './relation.ts';

export const sameRadius: Residual = ([a, b]) => lengths(a.radius - b.radius);

export const equalRadius: Relation = {
  operandCounts: [2],
  needs: 'two circles, spheres, cylinders or tori',
  branches: ({ operands }) => (operands.every(({ hasRadius }) => hasRadius) ? [sameRadius] : []),
};
