import type { Relation } from './relation.ts';
import { lociOf, separatedBy } from './separation.ts';

export const coincident: Relation = {
  operandCounts: [2],
  needs: 'a line, plane or mirror, and another one or a centre or axis to lie in it',
  branches({ operands }) {
    const loci = lociOf(operands);
    const located = loci.every((locus) => locus !== undefined);
    return located && loci.includes('flat') ? separatedBy(operands, loci, 0) : [];
  },
};
