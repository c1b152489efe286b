import type { Relation } from './relation.ts';
import { lociOf, separatedBy } from './separation.ts';

export const concentric: Relation = {
  operandCounts: [2],
  needs: 'two operands that each have a centre or an axis',
  branches({ operands }) {
    const loci = lociOf(operands);
    const round = loci.every((locus) => locus === 'centre' || locus === 'axis');
    return round ? separatedBy(operands, loci, 0) : [];
  },
};
