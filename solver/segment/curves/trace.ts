/** Traces a section: finds the fewest lines and arcs that explain its unordered points. */
import { PointTree } from '../../math/point-tree.ts';
import { thinned } from '../../math/sampling.ts';
import { LEAST_NOISE, measureScale, type Searchable } from '../../scan/points/scale.ts';
import { withCornersDecided } from './corners.ts';
import { disorderOf, EXACT_NOISE, FINEST_NOISE } from './disorder.ts';
import { totalCost, withTangentFillets } from './fillets.ts';
import { settle, type Piece } from './pieces.ts';
import { arcOfRun, rescale } from './rescale.ts';
import { OUTLIER_NOISES, type CurveScale } from './scale.ts';
import { forgiven, simplestPiece, simplify, withoutOutlierRuns } from './simplify.ts';
import { withSparseCurves } from './sparse.ts';
import { SKIP_PRICE, splitTrack, type Run } from './split.ts';
import { findTracks } from './tracks.ts';

export interface Tracing {
  pieces: Piece[];
  scale: CurveScale;
}

/** More points than this would take longer to trace, and hardly show more. */
const MOST_POINTS = 60_000;
const MOST_ROUNDS = 8;
/** Coarser scales are tried on this many points, of which every two count as one independent point. */
const COARSE_POINTS = 6000;
const COARSE_CORRELATION = 2;
/** The range of noises that are tried, as shares of the part's size, and the factor from one to the next. */
const COARSE_NOISES = { least: FINEST_NOISE, most: 5e-3, factor: 1.7 };
/** A tracing with no more disorder than this is kept: a few outliers or fragments need no other scale. */
const ORDERLY = 0.15;

function searchableSample(all: Float64Array, most: number): Searchable {
  const positions = thinned(all, most);
  return { positions, tree: new PointTree(positions) };
}

/** The scale for `ratio` times as many points on the same curves. */
function atDensity(scale: CurveScale, ratio: number): CurveScale {
  const { correlation, spacing } = scale;
  return {
    ...scale,
    spacing: scale.clumped ? spacing : spacing / ratio,
    correlation: correlation > 1 ? Math.max(1.1, correlation * ratio) : 1,
  };
}

function runsOf({ positions, tree }: Searchable, scale: CurveScale): Run[] {
  return findTracks(positions, tree, scale).flatMap((track) => splitTrack(track, scale));
}

function piecesOf({ positions }: Searchable, runs: Run[], scale: CurveScale): Piece[] {
  let pieces: Piece[] = runs.map((run) => arcOfRun(positions, run));
  for (let round = 0; round < 2; round++) {
    pieces = withTangentFillets(positions, pieces, scale);
    pieces = settle(
      positions,
      withoutOutlierRuns(simplify(positions, pieces, scale), scale),
      scale,
    );
    pieces = pieces.map(({ points }) => simplestPiece(positions, points, scale));
  }
  if (scale.correlation === 1) pieces = withCornersDecided(positions, pieces, scale);
  return withTangentFillets(positions, pieces, scale);
}

/** Traces the pooled points of several copies, at the scale of one copy, from at most `most` of them. */
export function tracePieces(positions: Float64Array, scale: CurveScale, most: number): Piece[] {
  const sample = searchableSample(positions, most);
  const own = {
    ...atDensity(scale, sample.positions.length / positions.length),
    spacing: scale.spacing,
  };
  const pieces = piecesOf(sample, runsOf(sample, own), own);
  return sample.positions === positions ? pieces : settle(positions, pieces, scale);
}

/** `traced`, unless pieces that are known already explain the pooled points as well. */
export function betterOf(
  positions: Float64Array,
  traced: Piece[],
  known: Piece[],
  scale: CurveScale,
): Piece[] {
  const count = positions.length / 3;
  const cost = (pieces: Piece[]): number =>
    totalCost(positions, pieces, scale) +
    SKIP_PRICE * pieces.reduce((left, { points }) => left - points.length, count);
  const refitted = withTangentFillets(positions, settle(positions, known, scale), scale);
  return cost(refitted) < cost(traced) + forgiven(count, scale) / 2 ? refitted : traced;
}

interface Attempt {
  sample: Searchable;
  pieces: Piece[];
  scale: CurveScale;
}

/** Measures the scale again from the pieces that it gives, until the two agree. */
function atOwnScale(sample: Searchable, rough: CurveScale): Attempt {
  let scale = rough;
  let runs = runsOf(sample, scale);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = rescale(sample.positions, runs, scale);
    const change = (next.noise / scale.noise) * Math.sqrt(next.correlation / scale.correlation);
    const clumped = next.spacing > 2 * scale.spacing;
    scale = next;
    if (Math.abs(Math.log(change)) < 0.1 && !clumped) break;
    runs = runsOf(sample, scale);
  }
  const pieces = withSparseCurves(
    sample.positions,
    piecesOf(sample, runs, scale),
    scale,
    (rest, sparse) => tracePieces(rest, sparse, MOST_POINTS),
  );
  return { sample, pieces, scale };
}

function atNoise(
  sample: Searchable,
  rough: CurveScale,
  noise: number,
  correlation: number,
): Attempt {
  const runs = runsOf(sample, { ...rough, noise, correlation });
  const { spacing, clumped } = rescale(sample.positions, runs, { ...rough, noise });
  const scale = { ...rough, noise, correlation, spacing, clumped };
  return { sample, pieces: piecesOf(sample, runs, scale), scale };
}

/** The finest scale at which the pieces are orderly, or else the one at which they are most so. */
function mostOrderly(positions: Float64Array, own: Attempt): Attempt {
  const { noise: scatter, size } = own.scale;
  const disorder = ({ sample, pieces, scale }: Attempt): number =>
    disorderOf(sample.positions, pieces, scale, scatter < EXACT_NOISE * size);
  let best = own;
  let least = disorder(own);
  if (least <= ORDERLY) return own;
  const sample = searchableSample(positions, COARSE_POINTS);
  const rough = atDensity(own.scale, sample.positions.length / own.sample.positions.length);
  const { most, factor } = COARSE_NOISES;
  const first = Math.max(factor * scatter, COARSE_NOISES.least * size);
  const correlation = Math.max(COARSE_CORRELATION, rough.correlation);

  for (let noise = first; noise < most * size && least > ORDERLY / 3; noise *= factor) {
    const attempt = atNoise(sample, { ...rough, coarse: true, scatter }, noise, correlation);
    const found = disorder(attempt);
    if (found < least / 2) [best, least] = [attempt, found];
  }
  return best;
}

function onAllPoints(positions: Float64Array, { sample, pieces, scale }: Attempt): Tracing {
  if (sample.positions === positions) return { pieces, scale };
  const full = atDensity(scale, positions.length / sample.positions.length);
  return { pieces: settle(positions, pieces, full), scale: full };
}

/** Traces a section. A `tolerance` is the farthest that a point may lie from its piece. */
export function traceSection(
  positions: Float64Array,
  tolerance?: number,
  splines?: CurveScale['splines'],
): Tracing {
  const sample = searchableSample(positions, MOST_POINTS);
  const { size, spacing, noise: scatter } = measureScale(sample, 2);
  const rough = { size, spacing, noise: scatter, correlation: 1, splines };
  if (tolerance === undefined) {
    return onAllPoints(positions, mostOrderly(positions, atOwnScale(sample, rough)));
  }
  const noise = tolerance / OUTLIER_NOISES;
  const own = rough.noise <= LEAST_NOISE * rough.size ? rough : atOwnScale(sample, rough).scale;
  const generous = noise > 2 * own.noise;
  const form = COARSE_CORRELATION * Math.max(1, sample.positions.length / 3 / COARSE_POINTS);
  const correlation = Math.max(own.correlation, generous ? form : 1);
  return onAllPoints(
    positions,
    atNoise(sample, { ...own, coarse: generous, scatter: own.noise }, noise, correlation),
  );
}

/** Traces again at a multiple of the noise, unless that would blur the part's shape. */
export function traceCoarser(
  positions: Float64Array,
  scale: CurveScale,
  factor: number,
): Tracing | undefined {
  const noise = factor * scale.noise;
  if (noise > COARSE_NOISES.most * scale.size) return undefined;
  const sample = searchableSample(positions, COARSE_POINTS);
  const rough = atDensity(scale, sample.positions.length / positions.length);
  return onAllPoints(positions, atNoise(sample, rough, noise, rough.correlation));
}
