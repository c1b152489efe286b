import { geometryOf } from '../../../shared/geometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import type { FittedCopy } from '../../../shared/result.ts';
import { fitModel } from '../../fit/fit.ts';

/** A copy is fitted alone if it has this many points, which is more than any primitive has unknowns. */
const FEWEST_POINTS = 8;

/** Each copy that has the points for it, fitted alone: with no symmetry and no constraint. */
export function fitFreely({ cloud, labels, result }: FittedScan): FittedCopy[] {
  const primitives = result.primitives
    .flatMap(({ copies }) => copies)
    .filter(({ points }) => points >= FEWEST_POINTS)
    .map((copy) => ({
      id: String(copy.label),
      ...geometryOf(copy),
      under: [],
      copies: [{ label: copy.label, copy: [] }],
    }));
  if (primitives.length === 0) return [];
  const model = { ...result, symmetries: [], primitives, freeforms: [], constraints: [] };
  return fitModel(cloud, labels, model).primitives.flatMap(({ copies }) => copies);
}
