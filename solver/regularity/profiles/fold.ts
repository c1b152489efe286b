/**
 * Folds all copies of a pattern onto one and traces it again. The pooled points are laid out over
 * somewhat more than one copy, so that no piece is cut, and one piece of each orbit is kept.
 */
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import { quantile } from '../../../shared/statistics.ts';
import { mean, type Vector } from '../../../shared/vector.ts';
import { moveArc } from '../../geometry/curves/arc.ts';
import { heightOver } from '../../geometry/shape.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { Piece } from '../../segment/curves/pieces.ts';
import { OUTLIER_NOISES, type CurveScale } from '../../segment/curves/scale.ts';
import { betterOf, tracePieces } from '../../segment/curves/trace.ts';
import { contourOf, placeOf, SHORT_PIECE, similar, type Contour } from './contour.ts';
import type { Pattern } from './patterns.ts';
import { middlePhase, mirrorAt, mirrorPhase, phaseOf, widestReach, wrapped } from './phase.ts';

interface Pool {
  positions: Float64Array;
  /** For each pooled point, the point that it was made from, and the copy that this is in. */
  sources: number[];
  copies: number[];
}

export interface Folded extends Pool {
  symmetry: Symmetry;
  base: Piece[];
  scale: CurveScale;
  /** The contour's pieces that the base stands for. */
  taken: number[];
  /** Roughly, a mirror that the base should have. */
  mirror?: Symmetry;
}

/** A base piece's middle is at most this many pitches from the middle of the base copy. */
const BASE_REACH = 0.8;
/** A fold that explains a smaller share of its points was a mistake. */
const LEAST_EXPLAINED = 0.93;

/** Pooled points that are traced for each base piece, its repeats in the window included. */
const POOLED_POINTS = 2000;

/** A piece under this many times the noise long, which the window's other copies lack, is made by noise. */
const SPECK = 20;

const LOW_ORDER = 6;

function motionsOf(symmetry: Symmetry): (index: number) => Isometry {
  const motions = new Map<number, Isometry>();
  return (index) => {
    if (!motions.has(index)) motions.set(index, symmetry.motion(index));
    return motions.get(index)!;
  };
}

/** How far a point is from the middle of the base copy, in pitches. */
type Remoteness = (point: Vector) => number;

interface Window {
  /** The copies that a point is counted in, from first to last. */
  copiesAt(x: number, y: number): [number, number];
  remoteness: Remoteness;
  /** Set where the base copy is centred on a mirror, to its phase. */
  mirrored?: number;
}

function windowOf(contour: Contour, pattern: Pattern): Window {
  const { symmetry } = pattern;
  if (symmetry.type === 'mirror') {
    const side = (point: Vector): number => heightOver(symmetry, point);
    return { copiesAt: () => [0, 1], remoteness: (point) => (side(point) > 0 ? 0 : BASE_REACH) };
  }
  const period = symmetry.period;
  const mirrored = contour.scale.splines ? mirrorPhase(contour, pattern) : undefined;
  const middle = mirrored ?? middlePhase(contour, pattern);
  const reach = BASE_REACH + 0.2 + widestReach(contour, pattern);
  return {
    mirrored,
    copiesAt(x, y) {
      if (2 * reach + 1 > period) return [0, period - 1];
      const phase = phaseOf(pattern, x, y) - middle;
      return [Math.ceil(phase - reach), Math.floor(phase + reach)];
    },
    remoteness: ([x, y]) => Math.abs(wrapped(phaseOf(pattern, x, y) - middle, period)),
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
function chooseBase(contour: Contour, pool: Pool, symmetry: Symmetry, window: Window): Piece[] {
  const { pieces, chains, outline, scale } = contour;
  const motions = [1, -1].map((index) => symmetry.motion(index));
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
function firstCopy(copies: number[], symmetry: Symmetry): number {
  const { period } = symmetry;
  const counts = Map.groupBy(copies, (copy) => symmetry.reduce(copy));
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

export function fold(
  positions: Float64Array,
  contour: Contour,
  pattern: Pattern,
): Folded | undefined {
  const { symmetry, orbits, still } = pattern;
  const period = symmetry.period;
  const taken = [...orbits.flat(), ...(symmetry.type === 'mirror' ? still : [])];
  const points = taken.flatMap((index) => contour.pieces[index].points);
  const window = windowOf(contour, pattern);
  const pool = poolOf(positions, points, pattern, window);
  const depth = quantile(
    orbits.map(({ length }) => length),
    0.5,
  );
  // Facets are the same on every copy, so pooling does not average them away.
  const { correlation, coarse } = contour.scale;
  const scale = { ...contour.scale, correlation: coarse ? correlation * depth : correlation };
  let traced = tracePieces(
    pool.positions,
    scale,
    POOLED_POINTS * (orbits.length + still.length + 4),
  );
  const known = taken.map((index) => contour.pieces[index]);
  const short = known.some(({ arc }) => 2 * arc.half < SHORT_PIECE * scale.noise);
  // A split of short pieces can go wrong. Under a low order, the known ones cover the whole pool.
  if (short && period <= LOW_ORDER && scale.correlation === 1) {
    traced = betterOf(pool.positions, traced, known, scale);
  }
  if (traced.length === 0) return undefined;
  const base = chooseBase(contourOf(traced, scale), pool, symmetry, window);
  const explained = base.flatMap((piece) => piece.points);
  if (explained.length < LEAST_EXPLAINED * points.length || base.length >= taken.length)
    return undefined;

  const first =
    symmetry.type === 'mirror'
      ? 0
      : firstCopy(
          explained.map((point) => pool.copies[point]),
          symmetry,
        );
  const shift = symmetry.motion(first);
  for (const point of explained) {
    pool.positions.set(
      movePoint(shift, [pool.positions[3 * point], pool.positions[3 * point + 1]]),
      3 * point,
    );
    pool.copies[point] = symmetry.reduce(pool.copies[point] - first);
  }
  const moved = base.map((piece) => ({ ...piece, arc: moveArc(shift, piece.arc) }));
  const mirror =
    window.mirrored === undefined ? undefined : mirrorAt(pattern, window.mirrored + first);
  return { ...pool, symmetry, base: moved, scale, taken, mirror };
}
