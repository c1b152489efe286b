/** Which primitive a set of points is: the simplest, unless another fits clearly better. */
import { typesOf, type PrimitiveType } from '../../../shared/geometry.ts';
import { ANGLE, type Axis } from '../../geometry/shape.ts';
import type { Sample, Surface } from '../../geometry/surface.ts';
import { complexityOf, startsFor, unknownsOf } from '../../geometry/surfaces/index.ts';
import { bestPlane } from '../../geometry/surfaces/plane.ts';
import { refine, type Fit } from '../../geometry/surfaces/refine.ts';
import { priceOfUnknown, type Noise } from './energy.ts';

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

/** Whether a fit is finite and valid. A cone that is exactly a plane or a cylinder is not: it has no apex. */
function isUsable({ surface, variance }: Fit): boolean {
  return (
    Number.isFinite(variance) &&
    surface.isValid &&
    !(surface.has(ANGLE) && Math.sin(2 * surface.angle) === 0)
  );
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
    if (bestCost <= floor + fee) break;
    const fit = fitType(type, sample, axes, earlier, (1.2 - noise.formShare) * unit);
    if (!fit) continue;
    earlier.push(fit.surface);
    if (fit.variance / unit + fee >= bestCost) continue;
    best = fit;
    bestCost = fit.variance / unit + fee;
  }
  return best;
}
