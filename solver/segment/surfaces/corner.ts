/** The cross-section of the corner between two faces, and the fillet or chamfer that fits it best. */
import type { Surface } from '../../geometry/surface.ts';
import { MOST_MISFIT } from './energy.ts';

/** A point's place in the cross-section. The corner is at the origin, and opens towards `depth`. */
export interface CornerPoint {
  point: number;
  depth: number;
  /** The distance from the bisector, positive towards the first face. */
  aside: number;
  /** The sine and cosine of half the corner's opening angle. */
  sin: number;
  cos: number;
}

export interface Blend {
  round: boolean;
  /** How far from the corner it meets each face. */
  setback: number;
  /** The blur that rounds a chamfer's two creases, in mm. */
  blur?: number;
}

/** A point's place in the corner between two surfaces. `senses` turn each one's normal into the corner. */
export function cornerPoint(
  positions: Float64Array,
  point: number,
  [first, second]: Surface[],
  senses: number[],
): CornerPoint {
  const a = senses[0] * first.measureAt(positions, point);
  const b = senses[1] * second.measureAt(positions, point);
  const cosine = senses[0] * senses[1] * first.alignment(second);
  const sin = Math.sqrt((1 + cosine) / 2);
  const cos = Math.sqrt((1 - cosine) / 2);
  return { point, depth: (a + b) / (2 * sin), aside: (b - a) / (2 * cos), sin, cos };
}

/** The distance from the corner, along the nearer face. */
export function setbackOf({ depth, aside, sin, cos }: CornerPoint): number {
  return depth * cos + Math.abs(aside) * sin;
}

function fromFaces({ depth, aside, sin, cos }: CornerPoint): number {
  return depth * sin - Math.abs(aside) * cos;
}

export function liesOn(place: CornerPoint, { round, setback }: Blend): boolean {
  return round ? setbackOf(place) < setback : place.depth - setback * place.cos < fromFaces(place);
}

/** How far a Gaussian blur takes a crease in, where its two faces' distances differ by `gap`. `width` is its σ times their turn. */
function rounding(gap: number, width: number): number {
  return Math.abs(gap) < 2 * width ? 0.4 * width * (1 - Math.abs(gap) / (2 * width)) ** 2 : 0;
}

export function distanceFrom(place: CornerPoint, blend: Blend): number {
  const { depth, aside, sin, cos } = place;
  if (!blend.round) {
    const faces = fromFaces(place);
    const chamfer = depth - blend.setback * cos;
    return (
      Math.min(faces, chamfer) -
      rounding(faces - chamfer, (blend.blur ?? 0) * Math.sqrt(2 - 2 * sin))
    );
  }
  if (!liesOn(place, blend)) return fromFaces(place);
  return (blend.setback * sin) / cos - Math.sqrt((depth - blend.setback / cos) ** 2 + aside ** 2);
}

export function misfitOf(distance: number, noise: number): number {
  const misfit = (distance / noise) ** 2;
  return misfit < MOST_MISFIT ? misfit : MOST_MISFIT;
}

const STEP = 1.25;
const HALVINGS = 4;

export function bestBlend(
  places: CornerPoint[],
  round: boolean,
  longest: number,
  noise: number,
  blur: number,
): Blend & { cost: number } {
  let best = { round, setback: 0, blur, cost: Infinity };
  const attempt = (setback: number): void => {
    const blend = { round, setback, blur, cost: 0 };
    for (const place of places) blend.cost += misfitOf(distanceFrom(place, blend), noise);
    if (blend.cost < best.cost) best = blend;
  };
  for (let setback = longest; setback > longest / 12; setback /= STEP) attempt(setback);
  for (let halving = 1; halving <= HALVINGS; halving++) {
    const { setback } = best;
    for (const way of [-1, 1]) attempt(setback * STEP ** (way / 2 ** halving));
  }
  return best;
}
