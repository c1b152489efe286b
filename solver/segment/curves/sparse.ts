/** Curves with far fewer points than the rest, which look like outliers at the section's spacing. */
import { PointTree } from '../../math/point-tree.ts';
import { pick } from '../../math/sampling.ts';
import { measureScale } from '../../scan/points/scale.ts';
import { outlineOf, spacingOf, type Piece } from './pieces.ts';
import type { CurveScale } from './scale.ts';
import { SPARSE } from './simplify.ts';

/** A sparse curve needs this many points, which outliers do not put on one curve. */
const LEAST_POINTS = 12;
/** Outliers within this many times the noise of a curve come from it, and may well line up beside it. */
const HALO = 40;

const pointsIn = (pieces: Piece[]): number =>
  pieces.reduce((sum, { points }) => sum + points.length, 0);

/** Traces again, at their own spacing, the points that no dense piece has. */
export function withSparseCurves(
  positions: Float64Array,
  pieces: Piece[],
  scale: CurveScale,
  trace: (positions: Float64Array, scale: CurveScale) => Piece[],
): Piece[] {
  const dense = pieces.filter((piece) => spacingOf(piece) < SPARSE * scale.spacing);
  const thin = pieces.filter((piece) => !dense.includes(piece));
  const count = positions.length / 3;
  if (dense.length === 0 || count - pointsIn(dense) < LEAST_POINTS) return pieces;
  const taken = new Uint8Array(count);
  for (const { points } of pieces) for (const point of points) taken[point] = 1;
  const outline = outlineOf(dense, scale);
  const rest = thin.flatMap(({ points }) => points);
  for (let point = 0; point < count; point++) {
    if (taken[point]) continue;
    const near = outline.nearest(
      positions[3 * point],
      positions[3 * point + 1],
      HALO * scale.noise,
    );
    if (near < 0) rest.push(point);
  }
  if (rest.length < LEAST_POINTS) return pieces;

  const own = pick(positions, rest);
  const { spacing } = measureScale({ positions: own, tree: new PointTree(own) }, 2);
  if (spacing < SPARSE * scale.spacing) return pieces;
  const found = trace(own, { ...scale, spacing })
    .filter(({ points }) => points.length >= LEAST_POINTS)
    .map(({ arc, points }) => ({ arc, points: points.map((point) => rest[point]) }));
  const worth = (some: Piece[]): number => pointsIn(some) - (LEAST_POINTS / 3) * some.length;
  return worth(found) > worth(thin) ? [...dense, ...found] : pieces;
}
