/** Every copy's curve, cut to the extent of its points: what profiles are assembled from. */
import KDBush from 'kdbush';
import type { SplineGeometry } from '../../../shared/freeform.ts';
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { moveGeometry, movePoint, reflects } from '../../../shared/isometry.ts';
import type { FittedFreeform } from '../../../shared/result.ts';
import {
  arcOf,
  distanceFromCurve,
  lengthAlong,
  perimeter,
  placeAt,
  pointAt,
  type Arc,
} from '../../geometry/curves/arc.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import { sumOf } from '../../math/statistics.ts';
import type { CopyName } from '../../topology/profile.ts';
import type { Orbit, PlacedCopy } from '../copies/copies.ts';
import { coveredLength, FEW_POINTS, findCoverage, lengthsAlong, type Coverage } from './runs.ts';

type Curve = PrimitiveGeometry<'line' | 'circle'>;

export interface Piece {
  name: CopyName;
  /** A line or circle. For a spline, the circle that osculates it at its start. */
  curve: Arc;
  spline?: Spline;
  /** Lengths along the curve, rising. Those of a spline are its parameters. */
  from: number;
  to: number;
  /** The distance between neighbouring points, in mm. */
  spacing: number;
  /** How far an end may move to meet a neighbour, in mm. */
  reach: number;
  /** Whether it is only one or two points, or a tiny cluster, apart from the rest of their segment. */
  outlying: boolean;
  /** What follows along the same copy, past a gap in the points. A whole circle follows itself. */
  next?: Piece;
}

/** Scattered points stop more than this many spacings short of a corner once in 150 times. */
export const REACH_SPACINGS = 5;
/** An end may also move by this share of its piece's length: scans round corners, and segments omit that. */
const REACH_SHARE = 0.35;
/** A spline says little of what lies past its ends, so they may move by only this share of its length. */
const SPLINE_REACH = 0.1;
/** A copy in many runs counts as at most this many times its longest. */
const LONGEST_RUNS = 3;

function place(primitive: Curve, copy: PlacedCopy, coverage: Coverage, tolerance: number): Piece[] {
  const { runs, spacing, whole } = coverage;
  const [base, curve] = [primitive, moveGeometry(copy.isometry, primitive)].map(arcOf);
  const reversed = reflects(copy.isometry);
  const longest = runs.reduce((length, { from, to }) => Math.max(length, to - from), 0);
  const length = Math.min(coveredLength(runs), LONGEST_RUNS * longest);
  const reach = Math.max(REACH_SPACINGS * spacing, REACH_SHARE * length, 2 * tolerance);
  const pieces = runs.map((run): Piece => {
    const start = movePoint(copy.isometry, pointAt(base, reversed ? run.to : run.from));
    const from = lengthAlong(curve, start);
    const outlying = runs.length > 1 && (run.points < 3 || run.to - run.from < tolerance);
    return {
      name: copy.name,
      curve,
      from,
      to: from + (run.to - run.from),
      spacing,
      reach,
      outlying,
    };
  });
  if (reversed) pieces.reverse();
  pieces.forEach((piece, index) => {
    piece.next = pieces[index + 1] ?? (whole ? pieces[0] : undefined);
  });
  return pieces;
}

/**
 * A pattern that is completed takes one extent from all its copies, so that a tooth which the scan
 * cuts through is made whole. Other copies keep their own, since they may end differently.
 */
export function cutPieces(orbits: Orbit[], observed: boolean, tolerance: number): Piece[] {
  const completing = orbits.some(({ ghosts }) => ghosts.length > 0);
  const cut = orbits.map((orbit) => {
    const base = orbit.primitive as Curve;
    const lengths = orbit.scanned.map(({ positions }) => lengthsAlong(arcOf(base), positions));
    return { orbit, base, lengths };
  });
  const siblings = Map.groupBy(cut, ({ base }) => base);
  const typical = new Map<Curve, number>();
  /** The length that all copies of a primitive cover together. */
  const typicalLength = (base: Curve): number => {
    if (!typical.has(base)) {
      const all = siblings.get(base)!.flatMap(({ lengths }) => lengths);
      typical.set(base, coveredLength(findCoverage(arcOf(base), all, tolerance).runs));
    }
    return typical.get(base)!;
  };

  return cut.flatMap(({ orbit, base, lengths }) => {
    if (completing || (orbit.rotates && !observed)) {
      const coverage = findCoverage(arcOf(base), lengths, tolerance);
      const copies = [...orbit.scanned, ...orbit.ghosts];
      return copies.flatMap((copy) => place(base, copy, coverage, tolerance));
    }
    return orbit.scanned.flatMap((copy, index) => {
      const coverage = findCoverage(arcOf(base), [lengths[index]], tolerance);
      const count = lengths[index].length;
      if (count < FEW_POINTS) {
        coverage.spacing = Math.max(coverage.spacing, typicalLength(base) / count);
      }
      return place(base, copy, coverage, tolerance);
    });
  });
}

/** The line or circle that a piece follows at one end. It is placed so that lengths along it are the piece's own. */
export function curveAtEnd({ curve, spline }: Pick<Piece, 'curve' | 'spline'>, along: number): Arc {
  return spline ? placeAt(spline.arcAt(along), -along) : curve;
}

/** A spline has ends of its own, so each copy is whole. */
export function splinePieces(
  orbits: Orbit<FittedFreeform<SplineGeometry>>[],
  tolerance: number,
): Piece[] {
  return orbits.flatMap(({ primitive, scanned, ghosts }) => {
    const base = new Spline(primitive).byLength();
    const [from, to] = base.ends;
    const spacing =
      ((to - from) * scanned.length * 3) / sumOf(scanned, ({ positions }) => positions.length);
    const reach = Math.max(REACH_SPACINGS * spacing, SPLINE_REACH * (to - from), 2 * tolerance);
    return [...scanned, ...ghosts].map(({ name, isometry }) => {
      const spline = base.moved(isometry);
      const [start, end] = spline.ends;
      return {
        name,
        curve: spline.arcAt(start),
        spline,
        from: start,
        to: end,
        spacing,
        reach,
        outlying: false,
      };
    });
  });
}

/** Whether all of a piece lies on a curve of its own type. */
export function liesOn(piece: Piece, curve: Arc, tolerance: number): boolean {
  const samples = [0, 1 / 3, 2 / 3, 1].map((share) => piece.from + share * (piece.to - piece.from));
  return (
    !piece.spline &&
    (piece.curve.curvature === 0) === (curve.curvature === 0) &&
    samples.every((along) => distanceFromCurve(curve, pointAt(piece.curve, along)) <= tolerance)
  );
}

const middleOf = ({ from, to }: Piece): number => (from + to) / 2;

/** Lengthens `piece` to cover `other`, if the two are one curve and mostly overlap. */
function absorb(piece: Piece, other: Piece, tolerance: number): boolean {
  if (piece.name === other.name || piece.name.primitive !== other.name.primitive) return false;
  if (!liesOn(other, piece.curve, tolerance)) return false;
  const middle = lengthAlong(piece.curve, pointAt(other.curve, middleOf(other)), middleOf(piece));
  const half = (other.to - other.from) / 2;
  const whole = piece.next === piece;
  const overlap = Math.min(piece.to, middle + half) - Math.max(piece.from, middle - half);
  if (!whole && overlap < Math.min(half, (piece.to - piece.from) / 2)) return false;
  if (whole) return true;
  piece.from = Math.min(piece.from, middle - half);
  piece.to = Math.min(Math.max(piece.to, middle + half), piece.from + perimeter(piece.curve));
  if (perimeter(piece.curve) - (piece.to - piece.from) < piece.spacing) piece.next = piece;
  return true;
}

/** Keeps one of each set of copies that fall on each other, as a hole on its mirror line does. */
export function withoutDuplicates(pieces: Piece[], tolerance: number): Piece[] {
  const anchor = (piece: Piece): number[] => pointAt(piece.curve, middleOf(piece));
  const index = new KDBush(pieces.length);
  for (const [x, y] of pieces.map(anchor)) index.add(x, y);
  index.finish();
  const absorbed = new Set<Piece>();
  for (const piece of pieces) {
    if (absorbed.has(piece)) continue;
    const [x, y] = anchor(piece);
    for (const found of index.within(x, y, (piece.to - piece.from) / 2 + tolerance)) {
      const other = pieces[found];
      if (!absorbed.has(other) && absorb(piece, other, tolerance)) absorbed.add(other);
    }
  }
  const kept = pieces.filter((piece) => !absorbed.has(piece));
  for (const piece of kept) if (piece.next && absorbed.has(piece.next)) piece.next = undefined;
  return kept;
}
