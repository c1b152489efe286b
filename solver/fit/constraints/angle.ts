import { NEEDS_DIRECTIONS, meetAt } from './orientation.ts';
import type { Relation } from './relation.ts';

export const angle: Relation = {
  operandCounts: [2],
  value: { accepts: (value) => value >= 0 && value <= 90, expected: 'from 0 to 90 degrees' },
  needs: NEEDS_DIRECTIONS,
  branches: ({ operands, dimension, value }) => meetAt(operands, dimension, value),
};
