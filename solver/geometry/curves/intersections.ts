/**
 * Where two lines or circles cross or touch. Along the first, let τ = (2 / k) tan(k s / 2) for the
 * length s and the curvature k. The second's equation is then a quadratic in τ, whose coefficients stay
 * finite as either curvature passes through 0.
 */
import type { Vector } from '../../../shared/vector.ts';
import { leastBy } from '../../math/statistics.ts';
import { across, cosineBetween, footOf, placeAt, type Arc } from './arc.ts';

interface Quadratic {
  /** The second's equation at s = 0, half its slope by s, and its bend as seen from the first. */
  power: number;
  slope: number;
  bend: number;
}

function quadraticOf(first: Arc, second: Arc): Quadratic {
  const [dx, dy] = [first.x - second.x, first.y - second.y];
  const gradientX = -second.tangentY - second.curvature * dx;
  const gradientY = second.tangentX - second.curvature * dy;
  return {
    power:
      2 * (dy * second.tangentX - dx * second.tangentY) - second.curvature * (dx * dx + dy * dy),
    slope: gradientX * first.tangentX + gradientY * first.tangentY,
    bend:
      first.curvature * (gradientY * first.tangentX - gradientX * first.tangentY) -
      second.curvature,
  };
}

/** The places on the first curve where the second crosses it, the nearest to its middle first. */
export function crossings(first: Arc, second: Arc): Arc[] {
  const { curvature } = first;
  const { power, slope, bend } = quadraticOf(first, second);
  const leading = bend + (power * curvature * curvature) / 4;
  const root = -slope - (slope < 0 ? -1 : 1) * Math.sqrt(slope * slope - leading * power);
  return [power / root, root / leading]
    .map((tau) => (curvature === 0 ? tau : (2 * Math.atan((curvature * tau) / 2)) / curvature))
    .filter(Number.isFinite)
    .map((length) => placeAt(first, length));
}

/** The places on the first curve where it runs parallel to the second, the nearest to its middle first. */
export function parallels(first: Arc, second: Arc): Arc[] {
  const { curvature } = first;
  const { slope, bend } = quadraticOf(first, second);
  const near = curvature === 0 ? -slope / bend : Math.atan((-curvature * slope) / bend) / curvature;
  return [near, near + Math.PI / curvature]
    .filter(Number.isFinite)
    .map((length) => placeAt(first, length));
}

/** Where two curves come closest to being tangent. */
export interface Touch {
  /** The point of contact. It lies on the line, if one curve is a line, to keep its direction; else midway. */
  point: Vector;
  /** How far the curves miss or overlap there. */
  gap: number;
  /** At a distance s from the point, the curves are s² / (2 · radius) apart. */
  radius: number;
}

export function touchOf(a: Arc, b: Arc): Touch | undefined {
  const [first, second] = Math.abs(a.curvature) > Math.abs(b.curvature) ? [a, b] : [b, a];
  const gapAt = ({ x, y }: Arc): number => Math.abs(across(second, x, y));
  const place = leastBy(parallels(first, second), gapAt);
  if (!place) return undefined;
  const foot = footOf(second, place.x, place.y);
  const point =
    second.curvature === 0 ? [foot.x, foot.y] : [(place.x + foot.x) / 2, (place.y + foot.y) / 2];
  const bend = place.curvature - Math.sign(cosineBetween(place, foot)) * foot.curvature;
  return { point, gap: gapAt(place), radius: 1 / Math.abs(bend) };
}
