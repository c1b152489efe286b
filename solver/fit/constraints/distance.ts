import { norm } from '../../../shared/vector.ts';
import { lengths, type Relation } from './relation.ts';
import { lociOf, separatedBy, type Gap, type Locus } from './separation.ts';

export const distance: Relation = {
  operandCounts: [1, 2],
  value: { accepts: (value) => value >= 0, expected: '0 or more' },
  needs: 'two centres, axes, lines or planes, or one translation',
  branches({ operands, value }) {
    if (operands.length === 1) {
      if (operands[0].type !== 'translation') return [];
      return [([{ point }]) => (value === 0 ? lengths(...point) : lengths(norm(point) - value))];
    }
    const loci = lociOf(operands);
    if (!loci.every((locus) => locus !== undefined)) return [];
    const gap: Gap = value === 0 ? 0 : () => value;
    // Beside another centre, a torus may be meant by its centre as well as by its axis.
    const centres = operands.map(({ hasCentre }, at): Locus => (hasCentre ? 'centre' : loci[at]));
    const byCentres = centres.every((locus) => locus === 'centre');
    return [
      ...separatedBy(operands, loci, gap),
      ...(byCentres ? separatedBy(operands, centres, gap) : []),
    ];
  },
};
