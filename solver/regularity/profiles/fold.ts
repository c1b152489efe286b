/**
 * Folds all copies of a pattern onto one and traces it again. The pooled points are laid out over
 * somewhat more than one copy, so that no piece is cut, and one piece of each orbit is kept.
 */
import type { SymmetryGeometry } from '../../../shared/geometry.ts';
import { movePoint, symmetryIsometry, type Isometry } from '../../../shared/isometry.ts';
import { quantile } from '../../../shared/statistics.ts';
import { dot, mean, subtract, type Vector } from '../../../shared/vector.ts';

import { moveArc } from '../../geometry/curves/arc.ts';
import type { Piece } from '../../segment/curves/pieces.ts';
import { OUTLIER_NOISES, type Scale } from '../../scan/points/scale.ts';
import { betterOf, tracePieces } from '../../segment/curves/trace.ts';
import { periodOf, type Pattern } from './patterns.ts';
import { middlePhase, phaseOf, widestReach, wrapped } from './phase.ts';
import { SHORT_PIECE, placeOf, sheetOf, similar, type Sheet } from './contour.ts';

export interface Pool {
  positions: Float64Array;
  /** For each pooled point, the point that it was made from, and the copy that this is in. */
  sources: number[];
  copies: number[];
}

export interface Folded extends Pool {
  symmetry: SymmetryGeometry;
  base: Piece[];
  scale: Scale;
  /** The sheet's pieces that the base stands for. */
  taken: number[];
}

/** In copies: a base piece's middle is no farther than this from the base copy's. */
const BASE_REACH = 0.8;
/** A fold that explains a smaller share of its points was a mistake. */
const LEAST_EXPLAINED = 0.93;

/** Pooled points that are traced for each base piece, its repeats in the window included. */
const POOLED_POINTS = 2000;

/** In noises: a shorter piece that the window's other copies do not show is a chance of the noise. */
const SPECK = 20;

const LOW_ORDER = 6;

function motionsOf(symmetry: SymmetryGeometry): (index: number) => Isometry {
  const motions = new Map<number, Isometry>();
  return (index) => {
    if (!motions.has(index)) motions.set(index, symmetryIsometry(symmetry, index));
    return motions.get(index)!;
  };
}

/** How far from the middle of the base copy a point is, in copies. */
type Remoteness = (point: Vector) => number;

interface Window {
  /** The copies that a point is counted in, from first to last. */
  copiesAt(x: number, y: number): [number, number];
  remoteness: Remoteness;
}

function windowOf(sheet: Sheet, pattern: Pattern): Window {
  const { symmetry } = pattern;
  if (symmetry.type === 'mirror') {
    const side = (point: Vector): number => dot(subtract(point, symmetry.point), symmetry.normal);
    return { copiesAt: () => [0, 1], remoteness: (point) => (side(point) > 0 ? 0 : BASE_REACH) };
  }
  const period = periodOf(symmetry);
  const repeat = { ...symmetry, across: pattern.across };
  const middle = middlePhase(sheet, pattern, repeat);
  const reach = BASE_REACH + 0.2 + widestReach(sheet, pattern, repeat);
  return {
    copiesAt(x, y) {
      if (2 * reach + 1 > period) return [0, period - 1];
      const phase = phaseOf(repeat, x, y) - middle;
      return [Math.ceil(phase - reach), Math.floor(phase + reach)];
    },
    remoteness: ([x, y]) => Math.abs(wrapped(phaseOf(repeat, x, y) - middle, period)),
  };
}

function poolOf(positions: Float64Array, points: number[], pattern: Pattern, window: Window): Pool {
  const motion = motionsOf(pattern.symmetry);
  const [pooled, sources, copies]: number[][] = [[], [], []];
  for (const point of points) {
    const [x, y] = [positions[3 * point], positions[3 * point + 1]];
    const [first, last] = window.copiesAt(x, y);
    for (let copy = first; copy <= last; copy++) {
      const { linear, offset } = motion(-copy);
      pooled.push(
        linear[0] * x + linear[1] * y + offset[0],
        linear[3] * x + linear[4] * y + offset[1],
        0,
      );
      sources.push(point);
      copies.push(copy);
    }
  }
  return { positions: Float64Array.from(pooled), sources, copies };
}

/** One piece of each orbit. A feature that stands alone is taken whole. */
function chooseBase(sheet: Sheet, pool: Pool, symmetry: SymmetryGeometry, window: Window): Piece[] {
  const { pieces, chains, outline, scale } = sheet;
  const motions = [1, -1].map((index) => symmetryIsometry(symmetry, index));
  const images = pieces.map(({ arc }) =>
    motions.map((motion) => {
      const [x, y] = movePoint(motion, [arc.x, arc.y]);
      return outline.nearest(x, y, OUTLIER_NOISES * scale.noise);
    }),
  );
  const keys: number[] = [];
  for (const members of Map.groupBy(pieces.keys(), (index) => chains[index]).values()) {
    const repeats = members.some((index) =>
      images[index].some((image) => chains[image] === chains[index]),
    );
    const places = members.map((index) => placeOf(pieces[index].arc));
    const whole = window.remoteness(mean(places));
    members.forEach((index, at) => (keys[index] = repeats ? window.remoteness(places[at]) : whole));
  }
  const chosen = new Set<number>();
  const used = new Set<number>();
  return [...pieces.keys()]
    .filter((index) => keys[index] <= BASE_REACH)
    .sort((a, b) => keys[a] - keys[b])
    .flatMap((index) => {
      if (images[index].some((image) => chosen.has(image))) return [];
      const { arc } = pieces[index];
      const recurs = images[index].some((image) => image >= 0 && similar(arc, pieces[image].arc));
      if (!recurs && 2 * arc.half < SPECK * scale.noise) return [];
      const still = images[index][0] === index;
      const points = pieces[index].points.filter(
        (point) => !used.has(pool.sources[point]) && (!still || pool.copies[point] === 0),
      );
      if (points.length < (still ? 3 : pieces[index].points.length / 2)) return [];
      chosen.add(index);
      for (const point of points) used.add(pool.sources[point]);
      return [{ arc: pieces[index].arc, points, straddles: still }];
    });
}

/** The copy that most of a pattern follows on: the first of a row, or the one after the widest gap. */
function firstCopy(copies: number[], period: number): number {
  const counts = Map.groupBy(copies, (copy) =>
    Number.isFinite(period) ? ((copy % period) + period) % period : copy,
  );
  const most = Math.max(...[...counts.values()].map(({ length }) => length));
  const present = [...counts.keys()]
    .filter((copy) => counts.get(copy)!.length > most / 20)
    .sort((a, b) => a - b);
  if (!Number.isFinite(period)) return present[0];
  const gaps = present.map(
    (copy, at) => copy - (present[at - 1] ?? present[present.length - 1] - period),
  );
  return present[gaps.indexOf(Math.max(...gaps))];
}

export function fold(positions: Float64Array, sheet: Sheet, pattern: Pattern): Folded | undefined {
  const { symmetry, orbits, still } = pattern;
  const period = periodOf(symmetry);
  const taken = [...orbits.flat(), ...(symmetry.type === 'mirror' ? still : [])];
  const points = taken.flatMap((index) => sheet.pieces[index].points);
  const window = windowOf(sheet, pattern);
  const pool = poolOf(positions, points, pattern, window);
  const depth = quantile(
    orbits.map(({ length }) => length),
    0.5,
  );
  // Facets are the same on every copy, so pooling does not average them away.
  const { correlation, coarse } = sheet.scale;
  const scale = { ...sheet.scale, correlation: coarse ? correlation * depth : correlation };
  let traced = tracePieces(
    pool.positions,
    scale,
    POOLED_POINTS * (orbits.length + still.length + 4),
  );
  const known = taken.map((index) => sheet.pieces[index]);
  const short = known.some(({ arc }) => 2 * arc.half < SHORT_PIECE * scale.noise);
  // A split of short pieces can go wrong. Under a low order, the known ones cover the whole pool.
  if (short && period <= LOW_ORDER && scale.correlation === 1) {
    traced = betterOf(pool.positions, traced, known, scale);
  }
  if (traced.length === 0) return undefined;
  const base = chooseBase(sheetOf(traced, scale), pool, symmetry, window);
  const explained = base.flatMap((piece) => piece.points);
  if (explained.length < LEAST_EXPLAINED * points.length || base.length >= taken.length)
    return undefined;

  const first =
    symmetry.type === 'mirror'
      ? 0
      : firstCopy(
          explained.map((point) => pool.copies[point]),
          period,
        );
  const shift = symmetryIsometry(symmetry, first);
  for (const point of explained) {
    pool.positions.set(
      movePoint(shift, [pool.positions[3 * point], pool.positions[3 * point + 1]]),
      3 * point,
    );
    const copy = pool.copies[point] - first;
    pool.copies[point] = Number.isFinite(period) ? ((copy % period) + period) % period : copy;
  }
  const moved = base.map((piece) => ({ ...piece, arc: moveArc(shift, piece.arc) }));
  return { ...pool, symmetry, base: moved, scale, taken };
}
