/** Tells pieces that describe a part from those that describe its mesh, or the grain of a rough band. */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { cosineBetween, sineBetween } from '../../geometry/curves/arc.ts';
import { fitOf } from '../../geometry/curves/circle-fit.ts';
import { endOf } from './joints.ts';
import { joinPieces, type Piece } from './pieces.ts';
import type { CurveScale } from './scale.ts';

/** Facets of a meshed curve turn by less than 32°, and tangent pieces seem to by less than 8°. */
const FACET_COSINE = 0.85;
const SMOOTH_COSINE = 0.99;
/** Points whose noise is under this share of the part's size come from CAD, not from a scanner. */
export const EXACT_NOISE = 1e-4;
/** No curve is followed more closely than this share of the part's size. */
export const FINEST_NOISE = 2e-5;
/** So many arcs in a row, each running smoothly into the next, stand for a freeform curve. */
const FREEFORM_ARCS = 5;

interface Bends {
  partners: Int32Array;
  /** The cosine and sine of the turn from each end into the next piece. */
  cosines: number[];
  sines: number[];
}

function bendsOf(pieces: Piece[], scale: CurveScale): Bends {
  const { arcs, partners } = joinPieces(pieces, scale);
  const measure = (between: typeof sineBetween): number[] =>
    Array.from(partners, (partner, end) =>
      partner < 0 ? NaN : -between(endOf(arcs, end), endOf(arcs, partner)),
    );
  return { partners, cosines: measure(cosineBetween), sines: measure(sineBetween) };
}

/** Two pieces this long and this near one curve only follow its form error. Both are multiples of the noise. */
const WAVE_LENGTH = 100;
const WAVE_HEIGHT = 2.5;
/** Fewer such joints than this may be part of the design. */
const LEAST_WAVES = 4;

function isWave(positions: Float64Array, a: Piece, b: Piece, { noise }: CurveScale): boolean {
  return (
    2 * Math.min(a.arc.half, b.arc.half) >= WAVE_LENGTH * noise &&
    isOneCurve(positions, [a, b], noise)
  );
}

function isOneCurve(positions: Float64Array, pieces: Piece[], noise: number): boolean {
  const fit = fitOf(
    positions,
    pieces.flatMap(({ points }) => points),
  );
  return fit.circleCost() < fit.weight * (WAVE_HEIGHT * noise) ** 2;
}

/** Of the ends between waves, those whose whole smooth run of long arcs stays near one curve, as no freeform does. */
function aboutOneCurve(
  positions: Float64Array,
  pieces: Piece[],
  waves: number[],
  { partners, cosines }: Bends,
  { noise }: CurveScale,
): number[] {
  const runs = new DisjointSets(pieces.length);
  const isLong = (index: number): boolean => 2 * pieces[index].arc.half >= WAVE_LENGTH * noise;
  partners.forEach((partner, end) => {
    if (cosines[end] > SMOOTH_COSINE && isLong(end >> 1) && isLong(partner >> 1))
      runs.join(end >> 1, partner >> 1);
  });
  const members = Map.groupBy(pieces, (_, index) => runs.find(index));
  return [...Map.groupBy(waves, (end) => runs.find(end >> 1))].flatMap(([run, ends]) =>
    isOneCurve(positions, members.get(run) ?? [], 2 * noise) ? ends : [],
  );
}

/** The pieces that only follow waves of form error, if there are enough to rule out design. */
export function wavyPieces(
  positions: Float64Array,
  pieces: Piece[],
  scale: CurveScale,
  bends = bendsOf(pieces, scale),
): number[] {
  const { partners, cosines } = bends;
  const joints = [...partners.keys()].filter(
    (end) =>
      cosines[end] > SMOOTH_COSINE &&
      isWave(positions, pieces[end >> 1], pieces[partners[end] >> 1], scale),
  );
  const waves = scale.splines ? aboutOneCurve(positions, pieces, joints, bends, scale) : joints;
  return waves.length >= 2 * LEAST_WAVES ? waves.map((end) => end >> 1) : [];
}

/** The pieces that approximate freeform curves. */
export function freeformPieces(pieces: Piece[], scale: CurveScale): number[] {
  const { partners, cosines } = bendsOf(pieces, scale);
  const isRound = (index: number): boolean => pieces[index].arc.curvature !== 0;
  return [...pieces.keys()].filter((index) => {
    const run = new Set([index]);
    for (let end of [2 * index, 2 * index + 1]) {
      while (run.size < FREEFORM_ARCS && cosines[end] > SMOOTH_COSINE) {
        const next = partners[end] >> 1;
        if (!isRound(next) || run.has(next)) break;
        run.add(next);
        end = partners[end] ^ 1;
      }
    }
    return isRound(index) && run.size >= FREEFORM_ARCS;
  });
}

/**
 * How disorderly a tracing is, from 0 to 1: the share of the pieces, or of the points if that is more,
 * that are facets, waves of form error, loose fragments, or left over.
 */
export function disorderOf(
  positions: Float64Array,
  pieces: Piece[],
  scale: CurveScale,
  exact: boolean,
): number {
  const count = positions.length / 3;
  const bends = bendsOf(pieces, scale);
  const { partners, cosines, sines } = bends;
  const isFacet = (index: number): boolean =>
    Math.min(cosines[2 * index], cosines[2 * index + 1]) > FACET_COSINE &&
    sines[2 * index] * sines[2 * index + 1] < 0 &&
    [index, partners[2 * index] >> 1, partners[2 * index + 1] >> 1].every(
      (each) => pieces[each].arc.curvature === 0,
    );
  const isFragment = (index: number): boolean => {
    const { half, curvature } = pieces[index].arc;
    const loose = Math.min(partners[2 * index], partners[2 * index + 1]) < 0;
    const length = Math.min(0.02 * scale.size, 60 * scale.noise + 12 * scale.spacing);
    return loose && half * Math.abs(curvature) < 3 && 2 * half < length;
  };
  const needless = new Set(
    scale.noise < (scale.splines ? FINEST_NOISE : EXACT_NOISE) * scale.size
      ? freeformPieces(pieces, scale)
      : [],
  );
  if (scale.splines !== 'all')
    for (const index of wavyPieces(positions, pieces, scale, bends)) needless.add(index);
  const sound = pieces.filter(
    (_, index) => !isFragment(index) && !(exact && isFacet(index)) && !needless.has(index),
  );
  const explained = sound.reduce((sum, { points }) => sum + points.length, 0);
  return Math.max(1 - explained / count, 1 - sound.length / (pieces.length || 1));
}
