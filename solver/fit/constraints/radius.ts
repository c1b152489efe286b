import { lengths, type Relation } from './relation.ts';

/** A torus's radius is its minor one: that of the fillet or groove. */
export const radius: Relation = {
  operandCounts: [1],
  value: { accepts: (value) => value > 0, expected: 'more than 0' },
  needs: 'a circle, sphere, cylinder or torus',
  branches: ({ operands, value }) =>
    operands[0].hasRadius ? [([shape]) => lengths(shape.radius - value)] : [],
};
