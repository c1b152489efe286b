/** A face of revolution in thin rings about an axis, for the tolerances that hold ring by ring. */
import { InputError } from '../../../shared/errors.ts';
import { basisAcross, dot, subtract, vectorsOf } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { LeastSquares } from '../../math/least-squares.ts';
import { linearRange } from '../../math/ranges.ts';
import { sumOf } from '../../math/statistics.ts';

/** A point in cylindrical coordinates about the axis. */
export interface Polar {
  radius: number;
  angle: number;
  height: number;
}

/** A scanned face is cut into at most `most` rings, of at least `points` each. */
const RINGS = { most: 32, points: 200 };
/** A measuring machine's rings lie this share of their whole range apart, and together fill `filled` of it. */
const PROBED = { apart: 0.02, filled: 0.25 };
/** A ring of fewer points than this says nothing of its form. */
const FEWEST_POINTS = 4;
/** A taper is not taken from points that span less than about this share of the face's radius. */
const LEAST_SPAN = 0.003;

export function polarAbout({ point, direction }: Axis, positions: Float64Array): Polar[] {
  const [u, v] = basisAcross(direction);
  return vectorsOf(positions).map((place) => {
    const offset = subtract(place, point);
    const [x, y] = [dot(offset, u), dot(offset, v)];
    return { radius: Math.hypot(x, y), angle: Math.atan2(y, x), height: dot(offset, direction) };
  });
}

/** The points in rings, in the order of `along`. Points that were probed in rings keep those. */
export function ringsOf(points: Polar[], along: (point: Polar) => number): Polar[][] {
  if (points.length < FEWEST_POINTS)
    throw new InputError(`a section needs at least ${FEWEST_POINTS} points`);
  const sorted = points.toSorted((a, b) => along(a) - along(b));
  const span = (ring: Polar[]): number => along(ring[ring.length - 1]) - along(ring[0]);
  const probed: Polar[][] = [];
  sorted.forEach((point, at) => {
    if (at === 0 || along(point) - along(sorted[at - 1]) > PROBED.apart * span(sorted))
      probed.push([]);
    probed[probed.length - 1].push(point);
  });
  const thin = sumOf(probed, span) <= PROBED.filled * span(sorted);
  if (thin && probed.every((ring) => ring.length >= FEWEST_POINTS)) return probed;
  // Points that all lie in one ring are not cut again: their heights differ only by their scatter.
  const [, widest] = linearRange(points.map(({ radius }) => radius));
  if (span(sorted) < PROBED.apart * widest) return [sorted];
  const count = Math.max(1, Math.min(RINGS.most, Math.floor(sorted.length / RINGS.points)));
  const start = (ring: number): number => Math.round((ring * sorted.length) / count);
  return Array.from({ length: count }, (_, ring) => sorted.slice(start(ring), start(ring + 1)));
}

/**
 * How fast `across` grows with `along`, apart from what an offset or tilt of the axis adds. A ring has
 * some thickness, and this much of its range is the face's slope and no fault of the ring.
 */
export function taperOf(
  points: Polar[],
  along: (point: Polar) => number,
  across: (point: Polar) => number,
): number {
  const middle = sumOf(points, along) / points.length;
  const size = sumOf(points, ({ radius }) => radius) / points.length;
  const equations = new LeastSquares(6);
  for (const point of points) {
    const [cos, sin] = [Math.cos(point.angle), Math.sin(point.angle)];
    const share = (along(point) - middle) / size;
    equations.add([share, 1, cos, sin, share * cos, share * sin], across(point));
  }
  equations.add([1, 0, 0, 0, 0, 0], 0, points.length * LEAST_SPAN ** 2);
  return equations.solve()[0] / size;
}
