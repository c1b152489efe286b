/** Joins known lines and circles into profiles, given points that show which stretches exist. */
import type { FittedScan } from '../../../shared/operations.ts';
import type { FitResult } from '../../../shared/result.ts';
import { pack, type Vector } from '../../../shared/vector.ts';
import { arcGeometry, type Arc } from '../../geometry/curves/arc.ts';

export interface TracedCurve {
  /** The primitive that it comes from. */
  id: string;
  curve: Arc;
  points: Vector[];
}

/** The curves as a 2D fit with the noise of `source`, ready for `buildProfiles`. */
export function asFlatFit(traces: TracedCurve[], source: FitResult): FittedScan {
  return {
    cloud: {
      dimension: 2,
      positions: pack(traces.flatMap(({ points }) => points)),
    },
    labels: Int32Array.from(traces.flatMap(({ points }, label) => points.map(() => label))),
    result: {
      ...source,
      dimension: 2,
      symmetries: [],
      constraints: [],
      freeforms: [],
      primitives: traces.map(({ id, curve, points }, label) => ({
        ...arcGeometry(curve),
        id,
        under: [],
        uncertainty: {},
        undetermined: [],
        copies: [
          { ...arcGeometry(curve), label, copy: [], points: points.length, rms: 0, form: 0 },
        ],
      })),
    },
  };
}
