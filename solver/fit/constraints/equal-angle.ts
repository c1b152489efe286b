import { uprightCone } from '../../geometry/shape.ts';
import { angles, type Relation, type Residual } from './relation.ts';

const sameAngle: Residual = ([a, b]) => angles(uprightCone(a).angle - uprightCone(b).angle);

export const equalAngle: Relation = {
  operandCounts: [2],
  needs: 'two cones',
  branches: ({ operands }) => (operands.every(({ kind }) => kind === 'cone') ? [sameAngle] : []),
};
