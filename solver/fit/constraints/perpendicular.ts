import { NEEDS_DIRECTIONS, meetAt } from './orientation.ts';
import type { Relation } from './relation.ts';

export const perpendicular: Relation = {
  operandCounts: [2],
  needs: NEEDS_DIRECTIONS,
  branches: ({ operands, dimension }) => meetAt(operands, dimension, 90),
};
