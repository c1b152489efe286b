/** Which primitive a set of points is: the simplest, unless another fits clearly better. */
import { DEGREE } from '../../../shared/vector.ts';
import { refine, varianceAbout, type Fit } from '../../geometry/surfaces/refine.ts';
import {
  axesMeetingNormals,
  axisOfBend,
  cylinderAlong,
  normalDirections,
  planeStart,
  revolvedAbout,
  sphereStart,
  type Sample,
} from './starts.ts';
import type { Axis, Surface, SurfaceType } from './surface.ts';

export interface Noise {
  /** The standard deviation of points about their faces. */
  total: number;
  /** The share of that variance which is form error: alike in neighbouring points. */
  formShare: number;
}

export interface Choice {
  /** A surface that already fits the points roughly. */
  known?: Surface;
  /** Axes of faces nearby, which chamfers and fillets often share. */
  axes?: Axis[];
  /** The only types to try, simplest first. */
  types?: SurfaceType[];
  /** Try every type, even when a simple one already fits to the noise. */
  thorough?: boolean;
}

export const SURFACE_TYPES: SurfaceType[] = ['plane', 'cylinder', 'cone', 'sphere', 'torus'];
/** Unknowns, except that a sphere ranks after a cone: any narrow chamfer also fits a sphere. */
export const COMPLEXITY: Record<SurfaceType, number> = {
  plane: 3,
  cylinder: 5,
  cone: 6,
  sphere: 6.5,
  torus: 7.3,
};
/** The fall in χ² that one more unknown must bring. Chance brings it once in 200 times. */
const UNKNOWN_PRICE = 8;
/** Form error does not average out, so an unknown must also remove this share of it. */
const FORM_PRICE = 0.25;
/** Even a scan that shows no form error is allowed this share of its variance. */
const LEAST_PRICE = 0.02;

/** Where more of the noise than this is form error, a systematic error is no sign of an edge. */
const MOST_FORM_SHARE = 0.3;

export function isSmooth({ formShare }: Noise): boolean {
  return formShare <= MOST_FORM_SHARE;
}

/** In variances a point. */
export function priceOfUnknown(points: number, { formShare }: Noise): number {
  return UNKNOWN_PRICE / points + LEAST_PRICE + FORM_PRICE * formShare;
}

/** Form error alone can give a bore this much taper. A designer's draft is more. */
const FALSE_TAPER = Math.sin(0.4 * DEGREE);

function isUsable({ surface, variance }: Fit): boolean {
  if (!Number.isFinite(variance)) return false;
  if (surface.type === 'torus') return surface.curvature !== 0 && surface.majorRadius > 0;
  if (surface.type === 'cone') return surface.cos * surface.sin !== 0;
  return surface.type !== 'sphere' || surface.curvature !== 0;
}

/** In variances: a plane that fits this well is no piece of a bore. */
const PLAIN_MISFIT = 0.1;
/** In radii: the rms of an arc of 35° about its line. No warp bends a plane so far. */
const BENT = 0.014;

function isBent(cylinder: Fit, plane: Fit, points: number): boolean {
  const gain = plane.variance - cylinder.variance;
  const sure = gain > cylinder.variance * (1 + (4 * UNKNOWN_PRICE) / points);
  return sure && gain > (BENT * cylinder.surface.radius) ** 2;
}

function startsFor(type: SurfaceType, sample: Sample, axes: Axis[], earlier: Surface[]): Surface[] {
  if (type === 'plane') return [planeStart(sample)];
  if (type === 'sphere') return [sphereStart(sample)];
  const known = [...axes, ...earlier.filter(({ hasAxis }) => hasAxis)];
  if (type === 'cylinder') {
    const directions = [normalDirections(sample)[0], ...sample.directions];
    return [...directions, ...known.map(({ direction }) => direction)].map((direction) =>
      cylinderAlong(sample, direction),
    );
  }
  const cylinder = earlier.findLast((surface) => surface.type === 'cylinder');
  if (cylinder && type === 'torus') known.push(axisOfBend(sample, cylinder));
  known.push({ point: sample.centroid, direction: sample.directions[0] });
  return [...known, ...axesMeetingNormals(sample)].map((axis) => revolvedAbout(sample, type, axis));
}

function fitType(
  type: SurfaceType,
  sample: Sample,
  axes: Axis[],
  earlier: Surface[],
  enough: number,
): Fit | undefined {
  const { positions, points } = sample;
  const same = earlier.find((surface) => surface.type === type && type !== 'plane');
  let best = same && refine(same, positions, points);
  if (best && !isUsable(best)) best = undefined;
  if (best && best.variance < enough) return best;
  const starts = startsFor(type, sample, axes, earlier)
    .map((surface) => ({ surface, variance: varianceAbout(surface, positions, points) }))
    .filter(({ variance }) => variance < Infinity)
    .sort((a, b) => a.variance - b.variance);
  for (const start of starts.slice(0, type === 'torus' || type === 'cone' ? 2 : 1)) {
    const fit = type === 'plane' ? start : refine(start.surface, positions, points);
    if (isUsable(fit) && !(best && best.variance <= fit.variance)) best = fit;
    if (best && best.variance < enough) break;
  }
  return best;
}

export function chooseSurface(sample: Sample, noise: Noise, choice: Choice = {}): Fit {
  const { known, axes = [], types = SURFACE_TYPES, thorough = false } = choice;
  const count = sample.points.length;
  const unit = noise.total ** 2;
  const price = priceOfUnknown(count, noise);
  // What a perfect fit would leave, at best.
  const floor = thorough ? 0 : 0.9 * (1 - noise.formShare);
  const earlier = known ? [known] : [];
  let best: Fit = { surface: known ?? planeStart(sample), variance: Infinity };
  let bestCost = Infinity;
  for (const type of types) {
    const fee = price * COMPLEXITY[type];
    const mayBend = type === 'cylinder' && !isSmooth(noise) && best.variance > PLAIN_MISFIT * unit;
    if (bestCost <= floor + fee && !mayBend) break;
    const fit = fitType(type, sample, axes, earlier, 1.2 * unit);
    if (!fit) continue;
    const warped = type === 'cone' && !isSmooth(noise) && Math.abs(fit.surface.sin) < FALSE_TAPER;
    if (warped && best.variance < 2 * fit.variance) continue;
    earlier.push(fit.surface);
    if (fit.variance / unit + fee >= bestCost && !(mayBend && isBent(fit, best, count))) continue;
    best = fit;
    bestCost = fit.variance / unit + fee;
  }
  return best;
}
