/**
 * Fits a patch to points that have parameters, and adds knots where the residuals ask for them.
 *
 * Residuals that are only scatter are independent, so the mean product of two that lie close together
 * estimates the square of the patch's own error there. A span is halved where that is significant and more
 * than is allowed, along u or along v, whichever gains more for each new control point.
 */
import { clampedBasis, type Basis } from '../../geometry/b-spline.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { PointTree } from '../../math/point-tree.ts';
import { linearRange } from '../../math/ranges.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import { mostBy } from '../../math/statistics.ts';
import { measureScale } from '../../scan/points/scale.ts';
import { controlNet, type Charted } from './control-net.ts';

/** How closely a patch is to follow its points. All are in mm. */
export interface Fineness {
  spacing: number;
  /** The standard deviation of the points, as far as neighbours do not share it. */
  scatter: number;
  /** The rms error that may be left anywhere. */
  allowed: number;
}

const DEGREE = 3;
/** A patch runs on this many spacings beyond its points, so that it can be trimmed by its neighbours. */
const MARGIN = 4;
/** No span is halved that is narrower than this many spacings. */
const NARROWEST = 3;
/** A CAD system is slow with more control points than this in a face. */
const MOST_CONTROLS = 700;
/** The first knots are sought with only this many points for each control point. */
const POINTS_A_CONTROL = 250;
/** Residuals are close together if they share one of this many parts of a span, in each direction. */
const PARTS = 4;
/** An error is significant at this many standard deviations. */
const SIGNIFICANT = 2.5;
/** In places, the scatter's variance may be this many times the usual. */
const ROUGHEST = 2;
/** The fall in χ² that each new control point must bring. */
const CONTROL_PRICE = 2.5;
/** Spans are halved together if their error is at least this share of the worst. */
const AMONG_WORST = 0.2;

/** Below this share of the noise's variance, a form error cannot be told from the error of its estimate. */
const LEAST_FORM = 0.4;

/**
 * The fineness for these points of a scan. `noise` includes the form error, which a patch should not follow
 * far, since it would ripple. A `tolerance` is three times the error that is allowed.
 */
export function finenessOf(positions: Float64Array, noise = 0, tolerance = 0): Fineness {
  const { spacing, usualNoise } = measureScale({ positions, tree: new PointTree(positions) }, 3);
  const scatter = Math.min(usualNoise, noise || Infinity);
  const form = noise ** 2 - scatter ** 2;
  const shared = form > LEAST_FORM * noise ** 2 ? Math.sqrt(form / 2) : 0;
  return { spacing, scatter, allowed: Math.max(shared, tolerance / 3) };
}

interface Trial {
  breaks: number[][];
  surface: PatchSurface;
  residuals: Float64Array;
  squares: number;
}

function basesOf([alongU, alongV]: number[][]): [Basis, Basis] {
  return [clampedBasis(DEGREE, alongU), clampedBasis(DEGREE, alongV)];
}

function controlsOf([alongU, alongV]: number[][]): number {
  return (alongU.length + DEGREE - 1) * (alongV.length + DEGREE - 1);
}

function trialOf(breaks: number[][], points: Charted): Trial {
  const { positions, parameters } = points;
  const bases = basesOf(breaks);
  const surface = new PatchSurface(bases, controlNet(bases, points));
  const residuals = new Float64Array(parameters.length / 2);
  let squares = 0;
  for (let at = 0; at < residuals.length; at++) {
    surface.visit(parameters[2 * at], parameters[2 * at + 1]);
    residuals[at] = surface.heightOf(
      positions[3 * at],
      positions[3 * at + 1],
      positions[3 * at + 2],
    );
    squares += residuals[at] ** 2;
  }
  return { breaks, surface, residuals, squares };
}

/** The index of the part of a span that holds a value. */
function partOf(breaks: number[], value: number): number {
  let span = 0;
  while (span < breaks.length - 2 && value >= breaks[span + 1]) span++;
  const share = (value - breaks[span]) / (breaks[span + 1] - breaks[span]);
  return PARTS * span + Math.max(0, Math.min(PARTS - 1, Math.floor(PARTS * share)));
}

/** For each span along u and along v, the squared error that is surely too much, summed over its points. */
function excessBySpan(
  { breaks, residuals }: Trial,
  parameters: Float64Array,
  { scatter, allowed }: Fineness,
): number[][] {
  const [rows, columns] = breaks.map(({ length }) => length - 1);
  const parts = (): Float64Array => new Float64Array(rows * columns * PARTS ** 2);
  const [counts, sums, squares] = [parts(), parts(), parts()];
  residuals.forEach((residual, at) => {
    const part =
      partOf(breaks[0], parameters[2 * at]) * columns * PARTS +
      partOf(breaks[1], parameters[2 * at + 1]);
    counts[part]++;
    sums[part] += residual;
    squares[part] += residual * residual;
  });
  const excessIn = (top: number, bottom: number, left: number, right: number): number => {
    let [count, pairs, products, total] = [0, 0, 0, 0];
    for (let row = PARTS * top; row < PARTS * bottom; row++) {
      for (let column = PARTS * left; column < PARTS * right; column++) {
        const part = row * columns * PARTS + column;
        count += counts[part];
        total += squares[part];
        pairs += counts[part] * (counts[part] - 1);
        products += sums[part] ** 2 - squares[part];
      }
    }
    if (pairs === 0) return 0;
    const doubt = SIGNIFICANT * scatter ** 2 * Math.sqrt(2 / pairs);
    // An error that changes within the parts shows only in the residuals' size.
    const explained = (ROUGHEST + SIGNIFICANT * Math.sqrt(2 / count)) * scatter ** 2;
    const error = Math.max(products / pairs - doubt, total / count - explained);
    return count * Math.max(0, error - allowed ** 2);
  };
  const excess = [
    Array.from({ length: rows }, (_, row) => excessIn(row, row + 1, 0, columns)),
    Array.from({ length: columns }, (_, column) => excessIn(0, rows, column, column + 1)),
  ];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const own = excessIn(row, row + 1, column, column + 1);
      excess[0][row] += own;
      excess[1][column] += own;
    }
  }
  return excess;
}

/** The best trial with more knots, if there is one that pays for them. */
function refined(trial: Trial, points: Charted, fineness: Fineness): Trial | undefined {
  const { breaks } = trial;
  const trials = excessBySpan(trial, points.parameters, fineness).flatMap((excess, axis) => {
    const own = breaks[axis];
    const open = excess.map((each, span) =>
      own[span + 1] - own[span] > NARROWEST * fineness.spacing ? each : 0,
    );
    const least = AMONG_WORST * Math.max(...open);
    const added = open.flatMap((each, span) =>
      each > least ? (own[span] + own[span + 1]) / 2 : [],
    );
    const finer = breaks.with(
      axis,
      [...own, ...added].sort((a, b) => a - b),
    );
    return added.length > 0 && controlsOf(finer) <= MOST_CONTROLS ? trialOf(finer, points) : [];
  });
  const gainOf = (finer: Trial): number =>
    (trial.squares - finer.squares) / (controlsOf(finer.breaks) - controlsOf(breaks));
  const best = trials.length > 0 ? mostBy(trials, gainOf) : undefined;
  const price = CONTROL_PRICE * (fineness.scatter ** 2 + fineness.allowed ** 2);
  return best && gainOf(best) > price ? best : undefined;
}

function someOf({ positions, parameters }: Charted, most: number): Charted {
  const chosen = randomIndices(parameters.length / 2, most);
  return {
    positions: pick(positions, chosen),
    parameters: new Float64Array(2 * chosen.length).map(
      (_, at) => parameters[2 * chosen[at >> 1] + (at & 1)],
    ),
  };
}

/** The parameters should measure about mm along the surface. The search begins with the knots of `start`. */
export function fitPatch(points: Charted, fineness: Fineness, start?: PatchSurface): PatchSurface {
  const count = points.parameters.length / 2;
  const margin = MARGIN * fineness.spacing;
  let breaks = [0, 1].map((axis) => {
    const [low, high] = linearRange(points.parameters.filter((_, at) => at % 2 === axis));
    const inner = [...new Set(start?.bases[axis].knots)].filter(
      (knot) => knot > low && knot < high,
    );
    return [low - margin, ...inner, high + margin];
  });
  for (let most = POINTS_A_CONTROL * controlsOf(breaks); ; most *= 4) {
    const sample = most < count ? someOf(points, most) : points;
    let trial = trialOf(breaks, sample);
    for (let finer; (finer = refined(trial, sample, fineness));) trial = finer;
    if (sample === points) return trial.surface;
    ({ breaks } = trial);
  }
}

/** The points with the parameters of their nearest places on a patch. */
export function chartedOn(surface: PatchSurface, positions: Float64Array): Charted {
  const parameters = new Float64Array((2 * positions.length) / 3);
  for (let point = 0; point < positions.length / 3; point++) {
    surface.measureAt(positions, point);
    parameters[2 * point] = surface.u;
    parameters[2 * point + 1] = surface.v;
  }
  return { positions, parameters };
}
