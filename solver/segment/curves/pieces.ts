/** A section's points as pieces: lines and arcs, each with its own points. */

import type { Arc } from '../../geometry/curves/arc.ts';
import { fitArc } from '../../geometry/curves/circle-fit.ts';
import { Outline } from '../../geometry/curves/outline.ts';
import { joinEnds, type Joined } from './joints.ts';
import { OUTLIER_NOISES, type CurveScale } from './scale.ts';

export interface Piece {
  arc: Arc;
  points: number[];
  /** Whether it lies across a mirror, and so has half as many copies as the pieces beside it. */
  straddles?: boolean;
  /** Set where it is one of the arcs that stand for a copy of a spline, to that copy's label. */
  label?: number;
}

/** Points may lie this many point spacings past an end that meets nothing. */
const FREE_END_SPACINGS = 3;

export function spacingOf({ arc, points }: Piece): number {
  return (2 * arc.half) / Math.max(1, points.length - 1);
}

export function joinPieces(pieces: Piece[], scale: CurveScale): Joined {
  return joinEnds(
    pieces.map(({ arc }) => arc),
    pieces.map(spacingOf),
    scale,
    pieces.map(({ label }) => label !== undefined),
  );
}

export function outlineOf(
  pieces: Piece[],
  scale: CurveScale,
  joined = joinPieces(pieces, scale),
): Outline {
  const slacks = Array.from(joined.partners, (partner, end) =>
    partner >= 0 ? 0 : FREE_END_SPACINGS * Math.max(scale.spacing, spacingOf(pieces[end >> 1])),
  );
  return new Outline(joined.arcs, slacks);
}

/** For each piece, the points that are nearest to it, outliers aside. */
export function shareOut(positions: Float64Array, pieces: Piece[], scale: CurveScale): number[][] {
  const shares = pieces.map((): number[] => []);
  if (pieces.length === 0) return shares;
  const outline = outlineOf(pieces, scale);
  const reach = OUTLIER_NOISES * scale.noise;
  for (let point = 0; point < positions.length / 3; point++) {
    shares[outline.nearest(positions[3 * point], positions[3 * point + 1], reach)]?.push(point);
  }
  return shares;
}

/** Gives every point to its nearest piece, and fits the pieces again. */
export function settle(positions: Float64Array, pieces: Piece[], scale: CurveScale): Piece[] {
  return shareOut(positions, pieces, scale).flatMap((points, index) => {
    const round = pieces[index].arc.curvature !== 0;
    if (points.length < (round ? 4 : 3)) return [];
    return [{ arc: fitArc(positions, points, round), points }];
  });
}
