/** What a least-squares step needs from one segment, from all its points or from its moments. */
import { norm } from '../../../shared/vector.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { gramOf, type Points } from '../../geometry/surfaces/gram.ts';
import { innerProduct } from '../../math/cholesky.ts';
import { thinned } from '../../math/sampling.ts';
import { fewPointsOf, type Segment } from '../../scan/points/segments.ts';
import { momentsOf, TERMS } from './moments.ts';
import type { Observed } from './system.ts';

export interface Gram {
  /** The Gram matrix, as `gramOf` defines it. */
  sums: Float64Array;
  /** The sum of squared distances. */
  cost: number;
  /** How much of `cost` may be rounding. */
  rounding: number;
}

export type Measure = (surface: Observed, segment: Segment) => Gram;

/** A spline is measured quickly from this many points for each of its control points. */
const SAMPLES_A_CONTROL_POINT = 64;

/** The Gram matrix of some points, each of which counts `weight` times. */
function pointGram(surface: Observed, points: Points, weight: number): Gram {
  const sums = (
    surface instanceof Spline
      ? surface.gramOf(points.positions, points.origin)
      : gramOf(surface, points)
  ).map((sum) => sum * weight);
  const cost = sums[sums.length - 1];
  const error = 4 * Number.EPSILON * (norm(surface.point) + Math.abs(surface.radius));
  const weighted = (weight * points.positions.length) / 3;
  return {
    sums,
    cost,
    rounding: error * (Math.sqrt(cost * weighted) + error * weighted) + 1e-13 * cost,
  };
}

/** B M Bᵀ, where the rows of B are a quadric's and M holds the segment's moments. */
function momentGram(rows: number[][], moments: Float64Array): Gram {
  const size = rows.length;
  const sums = new Float64Array(size * size);
  const product = new Array<number>(TERMS);
  rows.forEach((row, i) => {
    product.fill(0);
    for (let k = 0; k < row.length; k++) {
      for (let l = 0; l < TERMS; l++) product[l] += row[k] * moments[k * TERMS + l];
    }
    for (let j = 0; j <= i; j++)
      sums[i * size + j] = sums[j * size + i] = innerProduct(rows[j], product);
  });
  const gross = rows[size - 1].reduce(
    (sum, value, k) => sum + value * value * moments[k * (TERMS + 1)],
    0,
  );
  return { sums, cost: Math.max(0, sums[sums.length - 1]), rounding: 64 * Number.EPSILON * gross };
}

/** Measures in constant time: from the moments or, for a surface with no quadric, from a sample. */
export const measureQuickly: Measure = (surface, segment) => {
  if (surface instanceof Spline) {
    const { stored, origin } = segment;
    const positions = thinned(stored, SAMPLES_A_CONTROL_POINT * surface.curve.controlPoints.length);
    return pointGram(surface, { positions, origin }, stored.length / positions.length);
  }
  const rows = surface.quadric?.(segment.centroid);
  if (rows) return momentGram(rows, momentsOf(segment, surface.isFlat ? 1 : 2));
  const positions = fewPointsOf(segment);
  return pointGram(surface, { positions }, segment.stored.length / positions.length);
};

/** Measures from all points, except for a plane, whose moments give its distances exactly. */
export const measureExactly: Measure = (surface, segment) =>
  surface.isFlat
    ? measureQuickly(surface, segment)
    : pointGram(surface, { positions: segment.stored, origin: segment.origin }, 1);
