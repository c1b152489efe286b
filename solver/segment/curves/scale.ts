/** What the tracing of a section knows of its noise, beyond the scan's own scale. */
import type { Scale } from '../../scan/points/scale.ts';

export interface CurveScale extends Scale {
  /** How many neighbouring points share their error, and so count as one. 1 for white noise. */
  correlation: number;
  /** The points come in clumps, and the spacing is that of the clumps. */
  clumped?: boolean;
  /** Whether the noise is set above the points' scatter, to smooth over facets or roughness. */
  coarse?: boolean;
}

/** A point that lies more than this many standard deviations from every curve is an outlier. */
export const OUTLIER_NOISES = 4;
/** The χ² that one more parameter must save. Chance does so 1 time in 100. */
export const PARAMETER_PRICE = 6.6;

/** The χ² of a sum of squared distances. */
export function chiSquare(squares: number, { noise, correlation }: CurveScale): number {
  return squares / (noise * noise * correlation);
}
