import { angles, type Relation, type Residual } from './relation.ts';

const sameAngle: Residual = ([a, b]) => angles(a.canonical().angle - b.canonical().angle);

export const equalAngle: Relation = {
  operandCounts: [2],
  needs: 'two cones',
  branches: ({ operands }) => (operands.every(({ type }) => type === 'cone') ? [sameAngle] : []),
};
