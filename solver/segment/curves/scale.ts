/** What the tracing of a section knows of its noise, beyond the scan's own scale. */
import type { Scale } from '../../scan/points/scale.ts';

export interface CurveScale extends Scale {
  /** How many neighbouring points share their error, and so count as one. 1 for white noise. */
  correlation: number;
  /** The points come in clumps, and the spacing is that of the clumps. */
  clumped?: boolean;
  /** Whether the noise is set above the points' scatter, to smooth over facets or roughness. */
  coarse?: boolean;
  /** The points' own scatter, where the noise is set above it. */
  scatter?: number;
  /**
   * Set where splines will replace the arcs that follow a freeform curve. It says whether a curve that only
   * just differs from a line or an arc is taken for one too, or for form error.
   */
  splines?: 'all' | 'distinct';
}

/** A point that lies more than this many standard deviations from every curve is an outlier. */
export const OUTLIER_NOISES = 4;
/** The χ² that one more parameter must save. Chance does so 1 time in 100. */
export const PARAMETER_PRICE = 6.6;

/** The χ² of a sum of squared distances. */
export function chiSquare(squares: number, { noise, correlation }: CurveScale): number {
  return squares / (noise * noise * correlation);
}
