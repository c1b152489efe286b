/** The noise and spacing of a section, from which every threshold follows. */
import { quantile } from '../../../shared/statistics.ts';
import type { PointTree } from '../../math/point-tree.ts';
import { fitOf } from '../../geometry/curves/circle-fit.ts';

export interface Scale {
  /** One standard deviation of the points about their curves, form error included, in mm. */
  noise: number;
  /** The length of curve for each point, in mm. */
  spacing: number;
  /** How many neighbouring points share their error, and so count as one. 1 for white noise. */
  correlation: number;
  /** The diagonal of the section's bounding box, in mm. */
  size: number;
  /** The points come in clumps, and the spacing is that of the clumps. */
  clumped?: boolean;
  /** The noise is set above the points' scatter, to see through facets or roughness. */
  coarse?: boolean;
}

/** In noises: a point farther than this from every curve is an outlier. */
export const OUTLIER_NOISES = 4;
/** As a share of the size: the noise that exact points are given, above single precision's. */
export const LEAST_NOISE = 1e-6;
/** The χ² that one more parameter must save. Chance does so 1 time in 100. */
export const PARAMETER_PRICE = 6.6;

const PROBES = 400;
/** A neighbourhood shows the curve, not the width of its band, once it reaches this many noises. */
const ELONGATION = 7;
/** Corners and outliers spoil many neighbourhoods, so the noise is read from this quantile. */
const QUANTILE = 0.3;
const NORMAL_AT_QUANTILE = -0.5244;

/** The χ² of a sum of squared distances. */
export function chiSquare(squares: number, { noise, correlation }: Scale): number {
  return squares / (noise * noise * correlation);
}

/** Without the outermost hundredth of the points, so that a far outlier does not count. */
function sizeOf(positions: Float64Array): number {
  const count = positions.length / 3;
  const stride = Math.ceil(count / 5000);
  const extents = [0, 1].map((axis) => {
    const values: number[] = [];
    for (let index = 0; index < count; index += stride) values.push(positions[3 * index + axis]);
    return quantile(values, 0.99) - quantile(values, 0.01);
  });
  return Math.hypot(...extents);
}

/** From circles through ever larger neighbourhoods, until they are much longer than wide. */
export function measureScale(positions: Float64Array, tree: PointTree): Scale {
  const count = positions.length / 3;
  const size = sizeOf(positions);
  let first: Scale | undefined;
  for (let wanted = 6; !first || wanted <= Math.min(count / 4, 4096); wanted *= 2) {
    const indices = new Int32Array(Math.min(wanted, count));
    const squares = new Float64Array(indices.length);
    const probes = Math.min(count, wanted > 100 ? PROBES / 4 : PROBES);
    const costs: number[] = [];
    const reaches: number[] = [];
    for (let probe = 0; probe < probes; probe++) {
      const at = 3 * tree.order[Math.floor((probe * count) / probes)];
      tree.nearestFew(positions[at], positions[at + 1], 0, indices, squares);
      costs.push(fitOf(positions, indices).circleCost());
      reaches.push(Math.sqrt(squares[indices.length - 1]));
    }
    // Wilson and Hilferty's quantile of χ².
    const freedom = Math.max(1, indices.length - 3);
    const ninth = 2 / (9 * freedom);
    const expected = freedom * (1 - ninth + NORMAL_AT_QUANTILE * Math.sqrt(ninth)) ** 3;
    const noise = Math.max(Math.sqrt(quantile(costs, QUANTILE) / expected), LEAST_NOISE * size);
    const reach = quantile(reaches, 0.5);
    const scale = { noise, spacing: (2 * reach) / (indices.length - 0.5), correlation: 1, size };
    // Six points of a wide band lie near a circle by chance, so they must be longer still.
    if (reach > ELONGATION * noise * (wanted === 6 ? 2 : 1)) return scale;
    if (!first || reach / noise > (first.spacing * wanted) / first.noise) first = scale;
  }
  return first;
}
