/** From shuffled points to the fewest lines and arcs that explain them. */
import { thinned } from '../../fit/segments.ts';
import { PointTree } from '../../neighbours/point-tree.ts';
import { across } from './arc.ts';
import { settle, type Piece } from './pieces.ts';
import { fitArc } from './running-fit.ts';
import { LEAST_NOISE, OUTLIER_NOISES, measureScale, quantile, type Scale } from './scale.ts';
import { simplestPiece, simplify, withoutStrays } from './simplify.ts';
import { splitTrack, type Run } from './split.ts';
import { findTracks } from './stations.ts';

export interface Tracing {
  pieces: Piece[];
  scale: Scale;
}

/** The points that are traced: all of a scan's, or a sample. Three numbers a point. */
interface Points {
  positions: Float64Array;
  tree: PointTree;
}

/** More points than this would take longer to trace, and hardly show more. */
const MOST_POINTS = 60_000;

function sampleOf(all: Float64Array, most: number): Points {
  const positions = thinned(all, most);
  return { positions, tree: new PointTree(positions) };
}

function runsOf({ positions, tree }: Points, scale: Scale): Run[] {
  return findTracks(positions, tree, scale).flatMap((track) => splitTrack(track, scale));
}

function pieceOf(positions: Float64Array, { stations, round }: Run): Piece {
  const points = stations.flatMap((station) => station.points);
  return { arc: fitArc(positions, points, round), points };
}

function finish(all: Float64Array, { positions }: Points, runs: Run[], scale: Scale): Piece[] {
  let pieces = runs.map((run) => pieceOf(positions, run));
  for (let round = 0; round < 2; round++) {
    pieces = settle(positions, withoutStrays(simplify(positions, pieces, scale), scale), scale);
    pieces = pieces.map(({ points }) => simplestPiece(positions, points, scale));
  }
  return positions === all ? pieces : settle(all, pieces, scale);
}

/** At a scale that is known, from no more than `most` of the points. */
export function tracePieces(positions: Float64Array, scale: Scale, most: number): Piece[] {
  const sample = sampleOf(positions, most);
  return finish(positions, sample, runsOf(sample, scale), scale);
}

/** Neighbouring deviations that agree more than this are form error, not white noise. */
const CORRELATED = 0.3;
const MOST_CORRELATION = 12;
const MOST_ROUNDS = 6;

/** The scale that the deviations from some runs show. */
function rescale(positions: Float64Array, runs: Run[], scale: Scale): Scale {
  let [squares, freedom, products, stationSquares, length, count] = [0, 0, 0, 0, 0, 0];
  for (const run of runs) {
    const { arc, points } = pieceOf(positions, run);
    for (const point of points) {
      squares += across(arc, positions[3 * point], positions[3 * point + 1]) ** 2;
    }
    freedom += Math.max(0.5, points.length - (run.round ? 3.5 : 2.5));
    length += (2 * arc.half * points.length) / (points.length - 1);
    count += points.length;
    let previous = 0;
    for (const { x, y, points: own } of run.stations) {
      const deviation = across(arc, x, y) * Math.sqrt(own.length);
      products += deviation * previous;
      stationSquares += deviation * deviation;
      previous = deviation;
    }
  }
  if (count === 0) return scale;
  const least = LEAST_NOISE * scale.size;
  const noise = Math.max(Math.sqrt(squares / freedom), least);
  const agreement = products / stationSquares;
  const correlation =
    noise > least && agreement > CORRELATED
      ? Math.min(MOST_CORRELATION, (1 + agreement) / (1 - agreement))
      : 1;
  const spacing = quantile([scale.spacing / 2, length / count, 2 * scale.spacing], 0.5);
  return { ...scale, noise, correlation, spacing };
}

/**
 * Measures the scale roughly, then from the pieces that it gives, until the two agree. A `tolerance`
 * is the farthest that a point may lie from its piece.
 */
export function traceSection(positions: Float64Array, tolerance?: number): Tracing {
  const section = sampleOf(positions, MOST_POINTS);
  let scale = measureScale(section.positions, section.tree);
  let runs = runsOf(section, scale);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = rescale(section.positions, runs, scale);
    const change = (next.noise / scale.noise) * Math.sqrt(next.correlation / scale.correlation);
    scale = next;
    if (Math.abs(Math.log(change)) < 0.1) break;
    runs = runsOf(section, scale);
  }
  if (tolerance !== undefined) {
    scale = { ...scale, noise: tolerance / OUTLIER_NOISES };
    runs = runsOf(section, scale);
  }
  const pieces = finish(positions, section, runs, scale);
  const spacing = (scale.spacing * section.positions.length) / positions.length;
  return { pieces, scale: { ...scale, spacing } };
}
