/** Takes out the pieces that a gap, an outlier or a blurred corner made. */
import { across, along, apart, isWhole, squaresOff } from '../../geometry/curves/arc.ts';
import { fitArc, fitOf } from '../../geometry/curves/circle-fit.ts';
import { endOf, jointOf } from './joints.ts';
import { joinPieces, spacingOf, type Piece } from './pieces.ts';
import { chiSquare, OUTLIER_NOISES, PARAMETER_PRICE, type CurveScale } from './scale.ts';
import { ARC_PRICE, LINE_PRICE, SKIP_PRICE } from './split.ts';

/** A difference in shape whose rms is under this many times the noise is not worth a piece. */
const SLIGHT = 0.12;
/** The same limit where points share their errors, since slow waves of that height are form error too. */
const SLIGHT_FORM = 1;

/** A piece with no more points than this, in a thin band, may be made of outliers. */
const FEW_POINTS = 10;

/** A piece this short whose rms gain is under `CORNER_SLIGHT` is a noisy corner. Both are in units of noise. */
const CORNER_BLUR = 12;
const CORNER_SLIGHT = 0.7;
/** Noise alone does not lift a corner's points this many times the noise off both its sides. */
export const CORNER_DEPTH = 1.5;

function priceOf({ arc }: Piece): number {
  return arc.curvature === 0 ? LINE_PRICE : ARC_PRICE;
}

/** The χ² that so many points may lose to a simpler shape, as too slight to matter. */
export function forgiven(count: number, { correlation }: CurveScale): number {
  return (count * (correlation > 1 ? SLIGHT_FORM : SLIGHT) ** 2) / correlation;
}

/** A line, unless the points clearly bend. */
export function simplestPiece(positions: Float64Array, points: number[], scale: CurveScale): Piece {
  const fit = fitOf(positions, points);
  const gain = chiSquare(fit.lineCost() - fit.circleCost(), scale);
  const round =
    points.length > 3 && gain > 1.2 * PARAMETER_PRICE + forgiven(points.length, scale) / 4;
  return { arc: fitArc(positions, points, round), points };
}

interface Change {
  gain: number;
  gone: number[];
  made: Piece[];
  /** Pieces that must not be dropped in the same pass. */
  needed?: number[];
}

export function costOf(positions: Float64Array, piece: Piece, scale: CurveScale): number {
  return chiSquare(squaresOff(piece.arc, positions, piece.points), scale) + priceOf(piece);
}

/** Gives the points of `middle` to the two pieces beside it, made to meet. */
function bridged(
  positions: Float64Array,
  [first, middle, second]: Piece[],
  sides: number[],
  scale: CurveScale,
): Piece[] | undefined {
  const ends = [first, second].map(({ arc }, at) => endOf([arc], sides[at]));
  const reach = 2 * apart(ends[0], ends[1]) + 2 * OUTLIER_NOISES * scale.noise;
  const joint = jointOf(ends[0], ends[1], reach, scale.noise);
  if (ends.some((end) => Math.abs(across(end, joint.x, joint.y)) > OUTLIER_NOISES * scale.noise)) {
    return undefined;
  }
  const limits = ends.map((end) => along(end, joint.x, joint.y));
  const shares = [[...first.points], [...second.points]];
  for (const point of middle.points) {
    const [x, y] = [positions[3 * point], positions[3 * point + 1]];
    const [a, b] = ends.map((end, at) =>
      Math.hypot(across(end, x, y), Math.max(0, along(end, x, y) - limits[at])),
    );
    shares[a <= b ? 0 : 1].push(point);
  }
  return [first, second].map(({ arc }, at) => ({
    arc: fitArc(positions, shares[at], arc.curvature !== 0),
    points: shares[at],
  }));
}

/** The cost of a piece's points if they go to its neighbours, or else count as outliers. */
function costWithout(
  positions: Float64Array,
  { points }: Piece,
  others: Piece[],
  scale: CurveScale,
): number {
  return points.reduce((sum, point) => {
    const [x, y] = [positions[3 * point], positions[3 * point + 1]];
    const costs = others.map(({ arc }) => chiSquare(across(arc, x, y) ** 2, scale));
    return sum + Math.min(SKIP_PRICE * Math.min(1, 2 / scale.correlation), ...costs);
  }, 0);
}

/** A quick look that spares most pairs a fit: the shorter must lie roughly on the longer. */
function mayMerge(a: Piece, b: Piece, { noise }: CurveScale): boolean {
  const [short, long] = a.arc.half < b.arc.half ? [a.arc, b.arc] : [b.arc, a.arc];
  return Math.abs(across(long, short.x, short.y)) < 12 * noise + 0.4 * short.half;
}

function changesOf(positions: Float64Array, pieces: Piece[], scale: CurveScale): Change[] {
  const { partners, nearby } = joinPieces(pieces, scale);
  const costs = pieces.map((piece) => costOf(positions, piece, scale));
  const changes: Change[] = [];
  const offer = (gone: number[], made: Piece[] | undefined, least: number): void => {
    if (!made) return;
    const before = gone.reduce((sum, index) => sum + costs[index], 0);
    const after = made.reduce((sum, piece) => sum + costOf(positions, piece, scale), 0);
    const gain = before - after + forgiven(least, scale);
    if (gain > 0) changes.push({ gain, gone, made });
  };
  pieces.forEach((piece, index) => {
    const [back, ahead] = [partners[2 * index], partners[2 * index + 1]];
    const others = [...nearby[index]].map((other) => pieces[other]);
    if (piece.points.length <= FEW_POINTS + (FEW_POINTS * scale.noise) / scale.spacing) {
      const gain = costs[index] - costWithout(positions, piece, others, scale);
      if (gain > 0) changes.push({ gain, gone: [index], made: [], needed: [...nearby[index]] });
    }
    for (const other of nearby[index]) {
      if (other <= index || !mayMerge(piece, pieces[other], scale)) continue;
      const points = [...piece.points, ...pieces[other].points];
      const least = 2 * Math.min(piece.points.length, pieces[other].points.length);
      offer([index, other], [simplestPiece(positions, points, scale)], least);
    }
    if (back < 0 || ahead < 0 || back >> 1 === ahead >> 1) return;
    const gone = [back >> 1, index, ahead >> 1];
    const trio = gone.map((each) => pieces[each]);
    if (piece.arc.half > Math.max(trio[0].arc.half, trio[2].arc.half)) return;
    const { x, y } = piece.arc;
    const clearance = Math.min(...[0, 2].map((at) => Math.abs(across(trio[at].arc, x, y))));
    if (clearance > 2 * OUTLIER_NOISES * scale.noise) return;
    const blurred =
      2 * piece.arc.half < CORNER_BLUR * scale.noise &&
      clearance < CORNER_DEPTH * scale.noise &&
      scale.correlation === 1;
    const count = piece.points.length * (blurred ? (CORNER_SLIGHT / SLIGHT) ** 2 : 1);
    offer(gone, bridged(positions, trio, [back & 1, ahead & 1], scale), count);
  });
  return changes;
}

export function simplify(positions: Float64Array, pieces: Piece[], scale: CurveScale): Piece[] {
  for (;;) {
    const gone = new Set<number>();
    const made: Piece[] = [];
    for (const change of changesOf(positions, pieces, scale).sort((a, b) => b.gain - a.gain)) {
      if ([...change.gone, ...(change.needed ?? [])].some((index) => gone.has(index))) continue;
      for (const index of change.gone) gone.add(index);
      made.push(...change.made);
    }
    if (gone.size === 0) return pieces;
    pieces = [...pieces.filter((_, index) => !gone.has(index)), ...made];
  }
}

/** A piece whose points are this many times sparser than the scan's may be outliers in a row. */
export const SPARSE = 4;
const LEAST_SPARSE_POINTS = 9;
/** A piece that meets nothing needs this many points. */
const LEAST_LONE_POINTS = 6;

export function withoutOutlierRuns(pieces: Piece[], scale: CurveScale): Piece[] {
  const dense = pieces.filter(
    (piece) =>
      spacingOf(piece) < SPARSE * scale.spacing ||
      piece.points.length >= LEAST_SPARSE_POINTS + (4 * scale.noise) / scale.spacing,
  );
  const { partners } = joinPieces(dense, scale);
  return dense.filter(
    ({ arc, points }, index) =>
      dense.length === 1 ||
      (points.length >= LEAST_LONE_POINTS && (isWhole(arc) || arc.half > 3 * scale.noise)) ||
      Math.max(partners[2 * index], partners[2 * index + 1]) >= 0,
  );
}
