/** Buric's edge codes, and five measures of how alike two faces' lists of them are. */
import type { SimilarityMeasure } from '../../../shared/brep-analysis.ts';
import type { MaximalFace, Part } from '../../topology/part.ts';
import type { EdgeIndex } from './edge-index.ts';

/** How often each code occurs. */
export type Codes = Map<string, number>;

const CURVE_CODES = { line: 'LI', circle: 'CI', ellipse: 'EL', spline: 'BC' };

const measures: Record<SimilarityMeasure, (common: number, a: number, b: number) => number> = {
  cosine: (common, a, b) => common / Math.sqrt(a * b),
  jaccard: (common, a, b) => common / (a + b - common),
  dice: (common, a, b) => (2 * common) / (a + b),
  overlap: (common, a, b) => common / Math.min(a, b),
  'braun-blanquet': (common, a, b) => common / Math.max(a, b),
};

export function countCodes(codes: string[]): Codes {
  const counts: Codes = new Map();
  for (const code of codes) counts.set(code, (counts.get(code) ?? 0) + 1);
  return counts;
}

/** A face's edge codes. "oLI10" is a line of 10 mm in the outer loop. Lengths within tolerance read alike. */
export function edgeCodes(
  { edges }: Part,
  { classes, classOf }: EdgeIndex,
  face: MaximalFace,
): string[] {
  return face.loops.flatMap((loop, at) =>
    loop.map((edge) => {
      const { length } = edges[classes[classOf[edge]][0]];
      return `${at === 0 ? 'o' : 'i'}${CURVE_CODES[edges[edge].curve]}${Number(length.toFixed(4))}`;
    }),
  );
}

/** How alike two lists of codes are, from 0 (nothing in common) to 1. */
export function similarity(measure: SimilarityMeasure, a: Codes, b: Codes): number {
  let [common, sizeA, sizeB] = [0, 0, 0];
  for (const [code, count] of a) {
    common += Math.min(count, b.get(code) ?? 0);
    sizeA += count;
  }
  for (const count of b.values()) sizeB += count;
  return common === 0 ? 0 : measures[measure](common, sizeA, sizeB);
}
