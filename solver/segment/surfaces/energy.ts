/**
 * The one energy that a segmentation lowers, in units of χ². With n the points of a face,
 *
 *   E = Σ points  misfit                   in distance, and in normal where the scan has its own
 *     + Σ faces   unknowns × their price   so the simplest surface wins
 *     − Σ faces   φ n log n                what form error adds to the misfit of a larger face
 *     + Σ borders length × its price       what a scanner's blur takes off an edge.
 *
 * Form error has no scale of its own: its variance within a face grows with the logarithm of the area.
 * The third term allows for that, so that a warped face is no dearer whole than in pieces.
 */
import type { ScanErrors } from '../../../shared/findings.ts';
import { DEGREE } from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';

export interface Noise {
  /** The unit of distance: the noise and the allowance for form error together. */
  total: number;
  /** The share φ of its square that allows for form error. */
  formShare: number;
}

/** A point's misfit counts up to this much, which noise exceeds once in 16,000 times. It is also that of an unassigned point. */
export const MOST_MISFIT = 16;
/** The angle by which a scan's own normal may be off, as one standard deviation. */
const NORMAL_ERROR = 10 * DEGREE;

/** The fall in χ² that one more unknown must bring. Chance brings it once in 200 times. */
export const UNKNOWN_PRICE = 8;
/** Form error does not average out, so an unknown must also remove this share of its allowance. */
const FORM_PRICE = 0.2;
/** No scan is quite free of form error. This share of the noise's variance is always put down to it. */
const LEAST_FORM = 0.02;
/** The price of two neighbours with different labels, and what it gains for each point spacing of blur. */
const BORDER_PRICE = 0.01;
const BLUR_PRICE = 0.22;

/** The unit of a scan's errors or, if the user gives a tolerance, a third of that. */
export function noiseOf(
  { noise, allowance }: Pick<ScanErrors, 'noise' | 'allowance'>,
  tolerance?: number,
): Noise {
  const total = tolerance ? tolerance / 3 : Math.hypot(noise, allowance);
  return { total, formShare: Math.max(0, 1 - (noise / total) ** 2) };
}

/** Form error has heavy tails, as at a CT scan's streaks, so Huber's loss counts large deviations for less. */
export function misfitOfDistance(distance: number, { total, formShare }: Noise): number {
  const square = (distance / total) ** 2;
  return square * formShare <= 1 ? square : 2 * Math.sqrt(square / formShare) - 1 / formShare;
}

export function misfitOfNormal(cosine: number): number {
  return (2 * (1 - cosine)) / NORMAL_ERROR ** 2;
}

/** The fall in χ² for each point that one more unknown must bring. */
export function priceOfUnknown(points: number, { formShare }: Noise): number {
  return UNKNOWN_PRICE / points + LEAST_FORM + FORM_PRICE * formShare;
}

/** The second and third terms, for one face. */
export function priceOfFace(unknowns: number, points: number, noise: Noise): number {
  if (points <= 0) return 0;
  const allowance = (LEAST_FORM + noise.formShare) * Math.log(points);
  return points * (unknowns * priceOfUnknown(points, noise) - allowance);
}

/** The price of one point's neighbour that lies across a border. */
export function priceOfBorder(blur: number, spacing: number): number {
  return BORDER_PRICE + (BLUR_PRICE * blur) / spacing;
}

/** Where a scan bends by κ, a blur σ may have moved it by this many times σ³κ². */
const ROUNDING = 3;

/** How far blur may have moved a point, from the curvature there. */
export function roundingAt(curvature: number, blur: number): number {
  return ROUNDING * blur ** 3 * curvature ** 2;
}

/** Blur gives a sharp edge a radius of up to this many times its σ. */
const BLURRED_RADIUS = 2.7;

/** Whether a surface is no rounder than a blurred edge. It is then worth a face only where nothing else explains its points. */
export function isBlurred({ hasRadius, radius }: Surface, blur: number): boolean {
  return hasRadius && radius < BLURRED_RADIUS * blur;
}
