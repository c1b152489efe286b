/**
 * Makes shallow fillets tangent to their neighbours. Fitted freely, such an arc shrinks: its
 * neighbours take the outer points near its ends, and it follows the inner ones into the corner.
 */
import {
  across,
  along,
  centerOf,
  footOf,
  squaresOff,
  stretch,
  type Arc,
} from '../../geometry/curves/arc.ts';
import { fitArc } from '../../geometry/curves/circle-fit.ts';
import { joinPieces, type Piece } from './pieces.ts';
import { chiSquare, OUTLIER_NOISES, PARAMETER_PRICE, type CurveScale } from './scale.ts';
import { costOf, forgiven, simplestPiece } from './simplify.ts';

/** A fillet whose middle stands this many times the noise off its neighbours is well fitted as it is. */
const DEEPEST = 15;
/** An arc that stands off less than this many times the noise is a noisy corner, or a chance bend. */
const SHALLOWEST = 1;
/** A neighbour that bulges under this many times the noise may be a line that took its fillets' ends. */
const SLIGHT_BULGE = 4;
/** A line can bulge by this many times the noise merely from the way its points were chosen. */
const FLAT_BULGE = 0.8;
/** The search for a fillet starts at least this many times the noise off its neighbours. */
export const TRIED_DEPTH = 2;
const ROUNDS = 4;
/** A fillet has settled once its middle moves by less than this many times the noise. */
const SETTLED = 0.02;

/** The piece before a fillet, the fillet, and the piece after it. */
type Trio = Piece[];

/** How far an arc moves to its left, at a length from its middle, as it turns about that and grows. */
export function gapSlopes(length: number, radius: number): { byTurn: number; byRadius: number } {
  return { byTurn: radius * Math.sin(length / radius), byRadius: Math.cos(length / radius) - 1 };
}

/** The arc through the middle of `near` that touches both sides, from one to the other. */
function touchingBoth(near: Arc, sides: Arc[], noise: number): Arc | undefined {
  let arc = near;
  for (let iteration = 0; iteration < 12; iteration++) {
    const radius = 1 / arc.curvature;
    const [x, y] = centerOf(arc);
    const [first, second] = sides.map((side) => {
      const foot = footOf(side, x, y);
      const length = along(arc, foot.x, foot.y);
      return { length, gap: across(arc, foot.x, foot.y), ...gapSlopes(length, radius) };
    });
    if (!(first.length < 0 && second.length > 0)) return undefined;
    if (Math.hypot(first.gap, second.gap) < 1e-3 * noise) {
      return stretch(arc, first.length, second.length);
    }
    const determinant = first.byTurn * second.byRadius - second.byTurn * first.byRadius;
    const turn = (first.gap * second.byRadius - second.gap * first.byRadius) / determinant;
    const growth = (first.byTurn * second.gap - second.byTurn * first.gap) / determinant;
    const angle = Math.atan2(arc.tangentY, arc.tangentX) + Math.max(-0.3, Math.min(0.3, turn));
    const curvature = arc.curvature / Math.max(0.5, Math.min(2, 1 + growth / radius));
    arc = { ...arc, tangentX: Math.cos(angle), tangentY: Math.sin(angle), curvature };
  }
  return undefined;
}

function shifted(arc: Arc, left: number): Arc {
  return { ...arc, x: arc.x - left * arc.tangentY, y: arc.y + left * arc.tangentX };
}

/** How far to its left a fillet's middle should move, while its ends stay on their neighbours. */
function shiftOf(positions: Float64Array, { arc, points }: Piece): number {
  const atEnds = Math.cos(arc.curvature * arc.half);
  let [pull, weight] = [0, 0];
  for (const point of points) {
    const [x, y] = [positions[3 * point], positions[3 * point + 1]];
    const share = (Math.cos(arc.curvature * along(arc, x, y)) - atEnds) / (1 - atEnds);
    pull += share * across(arc, x, y);
    weight += share * share;
  }
  return pull / weight;
}

/** Shares the points at the fillet's ends, by their place along it and not by their distance. */
function cutAt(positions: Float64Array, trio: Trio, arc: Arc, noise: number): number[][] {
  const shares: number[][] = [[], [], []];
  trio.forEach(({ points }, owner) => {
    for (const point of points) {
      const [x, y] = [positions[3 * point], positions[3 * point + 1]];
      if (owner !== 1 && Math.abs(across(arc, x, y)) > OUTLIER_NOISES * noise) {
        shares[owner].push(point);
        continue;
      }
      const length = along(arc, x, y);
      const beyond = owner === 1 ? 1 + Math.sign(length) : owner;
      shares[Math.abs(length) <= arc.half ? 1 : beyond].push(point);
    }
  });
  return shares;
}

const bulgeOf = ({ curvature, half }: Arc): number => (Math.abs(curvature) * half * half) / 2;

const sidesOf = ([first, , second]: Trio): Arc[] => [first.arc, second.arc];

/** How far the fillet's middle stands off its sides. */
export function depthOf(trio: Trio): number {
  const { x, y } = trio[1].arc;
  return Math.min(...sidesOf(trio).map((side) => Math.abs(across(side, x, y))));
}

export function madeTangent(
  positions: Float64Array,
  start: Trio,
  { noise }: CurveScale,
): Trio | undefined {
  let trio = start;
  // From too deep in its corner, a fillet has too few points to find its way out.
  const lack = Math.max(0, TRIED_DEPTH * noise - depthOf(trio));
  let middle = shifted(trio[1].arc, lack * Math.sign(trio[1].arc.curvature));
  for (let round = 0, shift = Infinity; ; round++) {
    const arc = touchingBoth(middle, sidesOf(trio), noise);
    if (
      !arc ||
      depthOf([trio[0], { arc, points: [] }, trio[2]]) < (SHALLOWEST * noise * round) / ROUNDS
    )
      return undefined;
    const shares = cutAt(positions, trio, arc, noise);
    if (shares.some(({ length }) => length < 4)) return undefined;
    trio = shares.map((points, at) => ({
      arc: at === 1 ? arc : fitArc(positions, points, start[at].arc.curvature !== 0),
      points,
    }));
    if (round === ROUNDS || Math.abs(shift) < SETTLED * noise) return trio;
    shift = shiftOf(positions, trio[1]);
    middle = shifted(arc, shift);
  }
}

/** Whether the fillet's points, and those beside it, lie as near to it as to free curves. */
function holds(positions: Float64Array, made: Trio, before: Trio, scale: CurveScale): boolean {
  const { arc, points } = made[1];
  const squares = (trio: Trio): number =>
    trio.reduce((sum, piece) => sum + squaresOff(piece.arc, positions, piece.points), 0);
  const free = squaresOff(fitArc(positions, points, true), positions, points);
  const allowed = 3 * PARAMETER_PRICE + 3 * forgiven(points.length, scale);
  return (
    depthOf(made) > SHALLOWEST * scale.noise &&
    chiSquare(squaresOff(arc, positions, points) - free, scale) < allowed &&
    chiSquare(squares(made) - squares(before), scale) < 3 * allowed
  );
}

function isFillet(trio: Trio, { noise }: CurveScale): boolean {
  const { arc } = trio[1];
  return (
    depthOf(trio) < DEEPEST * noise &&
    sidesOf(trio).every((side) => 2 * Math.abs(side.curvature) < Math.abs(arc.curvature))
  );
}

export function totalCost(positions: Float64Array, pieces: Piece[], scale: CurveScale): number {
  return pieces.reduce((sum, piece) => sum + costOf(positions, piece, scale), 0);
}

/** Each fillet's index, between those of its neighbours. */
function filletsOf(pieces: Piece[], scale: CurveScale): number[][] {
  const { partners } = joinPieces(pieces, scale);
  return pieces
    .map((_, index) => [partners[2 * index] >> 1, index, partners[2 * index + 1] >> 1])
    .filter((members) => !members.includes(-1) && members[0] !== members[2])
    .filter((members) =>
      isFillet(
        members.map((member) => pieces[member]),
        scale,
      ),
    );
}

function tightened(
  positions: Float64Array,
  given: Piece[],
  fillets: number[][],
  scale: CurveScale,
  forced = false,
): Piece[] {
  const pieces = [...given];
  for (const members of fillets) {
    const before = members.map((member) => pieces[member]);
    const made = madeTangent(positions, before, scale);
    if (!made || !(forced || holds(positions, made, before, scale))) continue;
    made.forEach((piece, at) => (pieces[members[at]] = piece));
  }
  return pieces;
}

export function withTangentFillets(
  positions: Float64Array,
  given: Piece[],
  scale: CurveScale,
): Piece[] {
  const fillets = filletsOf(given, scale);
  const pieces = tightened(positions, given, fillets, scale);
  const bulging = new Set(
    fillets
      .flatMap(([first, , second]) => [first, second])
      .filter((index) => {
        const bulge = bulgeOf(pieces[index].arc);
        return bulge > 0 && bulge < SLIGHT_BULGE * scale.noise;
      }),
  );
  if (bulging.size === 0) return pieces;
  // // A side straightens only when the fillets at both its ends take their points back.
  let straight = pieces.map(({ arc, points }, index) => ({
    arc: bulging.has(index) ? fitArc(positions, points, false) : arc,
    points,
  }));
  const beside = fillets.filter((members) => members.some((member) => bulging.has(member)));
  for (let pass = 0; pass < 3; pass++)
    straight = tightened(positions, straight, beside, scale, true);
  straight = straight.map((piece, index) => {
    const free = bulging.has(index) ? simplestPiece(positions, piece.points, scale) : piece;
    return bulgeOf(free.arc) > FLAT_BULGE * scale.noise ? free : piece;
  });
  const count = [...bulging].reduce((sum, index) => sum + pieces[index].points.length, 0);
  const loss = totalCost(positions, straight, scale) - totalCost(positions, pieces, scale);
  return loss < 4 * forgiven(count, scale) ? straight : pieces;
}
