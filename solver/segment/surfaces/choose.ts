/** Which primitive a set of points is: the simplest, unless another fits clearly better. */
import { typesOf, type PrimitiveType } from '../../../shared/geometry.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { ANGLE, type Axis } from '../../geometry/shape.ts';
import type { Sample, Surface } from '../../geometry/surface.ts';
import { complexityOf, startsFor, unknownsOf } from '../../geometry/surfaces/index.ts';
import { bestPlane } from '../../geometry/surfaces/plane.ts';
import { refine, type Fit } from '../../geometry/surfaces/refine.ts';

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
  types?: PrimitiveType[];
  /** Whether to try every type, even when a simple one already fits to the noise. */
  thorough?: boolean;
}

export const SURFACE_TYPES = typesOf(3);
/** A surface with more unknowns than a cylinder has several optima, so two start values are followed. */
const SURE_UNKNOWNS = 5;

/** The fall in χ² that one more unknown must bring. Chance brings it once in 200 times. */
const UNKNOWN_PRICE = 8;
/** Form error does not average out, so an unknown must also remove this share of it. */
const FORM_PRICE = 0.25;
/** An unknown must remove at least this share of the variance, even in a scan that shows no form error. */
const LEAST_PRICE = 0.02;

/** Where more of the noise than this is form error, a systematic error is no sign of an edge. */
const MOST_FORM_SHARE = 0.3;

export function isSmooth({ formShare }: Noise): boolean {
  return formShare <= MOST_FORM_SHARE;
}

/** The fall in χ² for each point that one more unknown must bring. */
export function priceOfUnknown(points: number, { formShare }: Noise): number {
  return UNKNOWN_PRICE / points + LEAST_PRICE + FORM_PRICE * formShare;
}

/** Form error alone can give a bore this much taper. A designer's draft is more. */
const FALSE_TAPER = Math.sin(0.4 * DEGREE);

/** Whether a fit is finite and valid. A cone that is exactly a plane or a cylinder is not: it has no apex. */
function isUsable({ surface, variance }: Fit): boolean {
  return (
    Number.isFinite(variance) &&
    surface.isValid &&
    !(surface.has(ANGLE) && Math.sin(2 * surface.angle) === 0)
  );
}

/** A plane whose variance is under this share of the noise's is no piece of a bore. */
const PLAIN_MISFIT = 0.1;
/** An arc of 35° has an rms about its line of this share of its radius. No warp bends a plane so far. */
const BENT = 0.014;

function isBent(cylinder: Fit, plane: Fit, points: number): boolean {
  const gain = plane.variance - cylinder.variance;
  const sure = gain > cylinder.variance * (1 + (4 * UNKNOWN_PRICE) / points);
  return sure && gain > (BENT * cylinder.surface.radius) ** 2;
}

function fitType(
  type: PrimitiveType,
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
  const starts = startsFor(type, sample, axes, earlier);
  for (const start of starts.slice(0, unknownsOf(type) > SURE_UNKNOWNS ? 2 : 1)) {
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
  let best: Fit = { surface: known ?? bestPlane(sample), variance: Infinity };
  let bestCost = Infinity;
  for (const type of types) {
    const fee = price * complexityOf(type);
    const mayBend = type === 'cylinder' && !isSmooth(noise) && best.variance > PLAIN_MISFIT * unit;
    if (bestCost <= floor + fee && !mayBend) break;
    const fit = fitType(type, sample, axes, earlier, 1.2 * unit);
    if (!fit) continue;
    const warped =
      type === 'cone' && !isSmooth(noise) && Math.abs(Math.sin(fit.surface.angle)) < FALSE_TAPER;
    if (warped && best.variance < 2 * fit.variance) continue;
    earlier.push(fit.surface);
    if (fit.variance / unit + fee >= bestCost && !(mayBend && isBent(fit, best, count))) continue;
    best = fit;
    bestCost = fit.variance / unit + fee;
  }
  return best;
}
