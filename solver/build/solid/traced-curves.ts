/** Joins known lines and circles into profiles, given points that show which stretches exist. */
import type { FitResult } from '../../../shared/result.ts';
import { to3D, type Vector } from '../../../shared/vector.ts';
import type { FittedScan } from '../copies/copies.ts';
import type { Curve } from '../../geometry/curves/intersections.ts';

export interface TracedCurve {
  /** The primitive that it comes from. */
  id: string;
  curve: Curve;
  points: Vector[];
}

/** The curves as a 2D fit with the noise of `source`, ready for `buildProfiles`. */
export function asFlatFit(traces: TracedCurve[], source: FitResult): FittedScan {
  return {
    cloud: {
      dimension: 2,
      positions: Float64Array.from(traces.flatMap(({ points }) => points.flatMap(to3D))),
    },
    labels: Int32Array.from(traces.flatMap(({ points }, label) => points.map(() => label))),
    result: {
      ...source,
      dimension: 2,
      symmetries: [],
      constraints: [],
      primitives: traces.map(({ id, curve, points }, label) => ({
        ...curve,
        id,
        under: [],
        uncertainty: {},
        undetermined: [],
        copies: [{ ...curve, label, copy: [], points: points.length, rms: 0, form: 0 }],
      })),
    },
  };
}
