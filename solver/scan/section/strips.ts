/**
 * A profile of unknown shape, as short pieces that are each a parabola w = c₀ + c₁s + c₂s² in
 * their own frame. In the scan, a piece is a strip that runs the length of the sweep.
 */
import { UP } from '../../../shared/vector.ts';
import { cholesky, solve, type Cholesky } from '../../math/cholesky.ts';
import { PointTree } from '../../math/point-tree.ts';
import { pick, spacedOut, thinned } from '../../math/sampling.ts';
import { scatterAt } from '../../math/scatter.ts';
import { quantileOf, robustDeviation } from '../../math/statistics.ts';

export interface Strip {
  members: Int32Array;
  /** The unit normal in the profile's plane. */
  normal: [number, number];
  /** Each member's s, scaled to about ±1, and its distance from the parabola. */
  along: Float64Array;
  residuals: Float64Array;
  /** The standard deviation of the residuals: the noise, or more at a corner. */
  scatter: number;
  /** 1 for each member that the parabola was fitted to. */
  used: Uint8Array;
  /** The Cholesky factor of Σ bbᵀ over the used members, for b = (1, s, s²). */
  factor: Cholesky;
}

/** The strips' centres are chosen among this many points. */
const CANDIDATES = 20_000;
/** A parabola through fewer points says little of their scatter. */
const LEAST_MEMBERS = 12;
/** A point more than this many strip widths from the nearest centre is an outlier, and joins no strip. */
const REACH = 3;
/** A point more than this many standard deviations off its parabola is left out of the fit. */
const TRIM = 3.5;

/** Divides the chosen points into groups that are one to two widths long, or longer if sparse. */
export function groupAlongProfile(
  folded: Float64Array,
  chosen: Int32Array,
  width: number,
): Int32Array[] {
  const candidates = thinned(pick(folded, chosen), CANDIDATES);
  const tree = new PointTree(candidates);
  const centers: number[] = [];
  spacedOut(Array.from(tree.order.keys()), (index) => {
    const near = tree.within(candidates[3 * index], candidates[3 * index + 1], 0, width);
    centers.push(...scatterAt(candidates, near).centroid);
    return near;
  });
  const group = (around: number[]): number[][] => {
    const nearest = new PointTree(Float64Array.from(around));
    const groups = Array.from({ length: around.length / 3 }, (): number[] => []);
    for (const index of chosen) {
      const center = nearest.nearest(folded[3 * index], folded[3 * index + 1], 0, REACH * width);
      if (center >= 0) groups[center].push(index);
    }
    return groups;
  };
  const first = group(centers);
  const sparse = quantileOf(first, 0.5, ({ length }) => length) < LEAST_MEMBERS;
  if (sparse && first.length > 1) return groupAlongProfile(folded, chosen, 2 * width);
  const crowded = centers.filter((_, at) => first[Math.floor(at / 3)].length >= LEAST_MEMBERS);
  return (crowded.length < centers.length ? group(crowded) : first).map((members) =>
    Int32Array.from(members),
  );
}

/** The members' coordinates along and across their main direction. */
function straighten(
  folded: Float64Array,
  members: Int32Array,
): Pick<Strip, 'along' | 'normal'> & { across: Float64Array } {
  const count = members.length;
  const { centroid, scatter } = scatterAt(folded, members);
  const [meanX, meanY] = centroid;
  const [cos, sin] = scatter.widestAcross(UP);
  const unit = Math.sqrt(scatter.trace / count) || 1;
  const along = new Float64Array(count);
  const across = new Float64Array(count);
  for (let rank = 0; rank < count; rank++) {
    const x = folded[3 * members[rank]] - meanX;
    const y = folded[3 * members[rank] + 1] - meanY;
    along[rank] = (x * cos + y * sin) / unit;
    across[rank] = y * cos - x * sin;
  }
  return { along, across, normal: [-sin, cos] };
}

export function fitStrip(folded: Float64Array, members: Int32Array, noise: number): Strip {
  const { along, across, normal } = straighten(folded, members);
  const count = members.length;
  const used = new Uint8Array(count).fill(1);
  const residuals = new Float64Array(count);
  for (let round = 0; ; round++) {
    const powers = new Float64Array(5);
    const sums = new Float64Array(3);
    for (let rank = 0; rank < count; rank++) {
      if (!used[rank]) continue;
      for (let power = 0, term = 1; power < 5; power++, term *= along[rank]) {
        powers[power] += term;
        if (power < 3) sums[power] += term * across[rank];
      }
    }
    const matrix = new Float64Array(9).map((_, at) => powers[(at % 3) + Math.floor(at / 3)]);
    const factor = cholesky(matrix, 3, 0, 1e-6 * count);
    const [c0, c1, c2] = solve(factor, sums);
    for (let rank = 0; rank < count; rank++) {
      residuals[rank] = across[rank] - c0 - along[rank] * (c1 + along[rank] * c2);
    }
    const scatter = robustDeviation(residuals) * Math.sqrt(count / Math.max(1, count - 3));
    const limit = TRIM * Math.max(scatter, noise);
    const settled = residuals.every((value, rank) => Math.abs(value) <= limit === !!used[rank]);
    if (settled || round === 2) return { members, normal, along, residuals, scatter, used, factor };
    for (let rank = 0; rank < count; rank++)
      used[rank] = Number(Math.abs(residuals[rank]) <= limit);
  }
}
