/**
 * Makes shallow fillets tangent to their neighbours. Fitted freely, such an arc shrinks: its
 * neighbours take the outer points near its ends, and it follows the inner ones into the corner.
 */
import { across, along, footOf, squaresOff, stretch, type Arc } from './arc.ts';
import { joinPieces, type Piece } from './pieces.ts';
import { fitArc } from './running-fit.ts';
import { OUTLIER_NOISES, PARAMETER_PRICE, chiSquare, type Scale } from './scale.ts';
import { costOf, forgiven } from './simplify.ts';

/** In noises: a fillet whose middle stands farther off its neighbours is well fitted as it is. */
const DEEPEST = 15;
/** In noises: one that stands off less is a noisy corner, or a chance bend. */
const SHALLOWEST = 1;
/** In noises: a neighbour that bulges less may be a line that took the ends of its fillets. */
const SLIGHT_BULGE = 2;
const ROUNDS = 4;
/** In noises: a fillet whose middle moves less has settled. */
const SETTLED = 0.02;

/** The piece before a fillet, the fillet, and the piece after it. */
type Trio = Piece[];

/** The arc through the middle of `near` that touches both sides, from one to the other. */
function touchingBoth(near: Arc, sides: Arc[], noise: number): Arc | undefined {
  let arc = near;
  for (let iteration = 0; iteration < 12; iteration++) {
    const radius = 1 / arc.curvature;
    const [x, y] = [arc.x - radius * arc.tangentY, arc.y + radius * arc.tangentX];
    const [first, second] = sides.map((side) => {
      const foot = footOf(side, x, y);
      const length = along(arc, foot.x, foot.y);
      const [sin, cos] = [Math.sin(length / radius), Math.cos(length / radius)];
      return { length, gap: across(arc, foot.x, foot.y), byTurn: radius * sin, byRadius: cos - 1 };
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

const sidesOf = ([first, , second]: Trio): Arc[] => [first.arc, second.arc];

function depthOf(trio: Trio): number {
  const { x, y } = trio[1].arc;
  return Math.min(...sidesOf(trio).map((side) => Math.abs(across(side, x, y))));
}

function madeTangent(positions: Float64Array, start: Trio, { noise }: Scale): Trio | undefined {
  let trio = start;
  let middle = trio[1].arc;
  for (let round = 0, shift = Infinity; ; round++) {
    const arc = touchingBoth(middle, sidesOf(trio), noise);
    if (!arc) return undefined;
    const shares = cutAt(positions, trio, arc, noise);
    if (shares.some(({ length }) => length < 4)) return undefined;
    trio = shares.map((points, at) => ({
      arc: at === 1 ? arc : fitArc(positions, points, start[at].arc.curvature !== 0),
      points,
    }));
    if (round === ROUNDS || Math.abs(shift) < SETTLED * noise) return trio;
    shift = shiftOf(positions, trio[1]);
    middle = { ...arc, x: arc.x - shift * arc.tangentY, y: arc.y + shift * arc.tangentX };
  }
}

/** Whether the fillet's points, and those beside it, lie as near to it as to free curves. */
function holds(positions: Float64Array, made: Trio, before: Trio, scale: Scale): boolean {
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

function isFillet(trio: Trio, { noise }: Scale): boolean {
  const { arc } = trio[1];
  return (
    depthOf(trio) < DEEPEST * noise &&
    sidesOf(trio).every((side) => 2 * Math.abs(side.curvature) < Math.abs(arc.curvature))
  );
}

function straightened(positions: Float64Array, piece: Piece, noise: number): Piece {
  const { arc, points } = piece;
  const bulge = (Math.abs(arc.curvature) * arc.half ** 2) / 2;
  return bulge > 0 && bulge < SLIGHT_BULGE * noise
    ? { arc: fitArc(positions, points, false), points }
    : piece;
}

export function withTangentFillets(positions: Float64Array, given: Piece[], scale: Scale): Piece[] {
  const pieces = [...given];
  const { partners } = joinPieces(pieces, scale);
  const cost = (trio: Trio): number =>
    trio.reduce((sum, piece) => sum + costOf(positions, piece, scale), 0);
  for (const index of pieces.keys()) {
    const members = [partners[2 * index] >> 1, index, partners[2 * index + 1] >> 1];
    if (members.includes(-1) || members[0] === members[2]) continue;
    const before = members.map((member) => pieces[member]);
    if (!isFillet(before, scale)) continue;
    const straight = before.map((piece, at) =>
      at === 1 ? piece : straightened(positions, piece, scale.noise),
    );
    const starts = straight.every((piece, at) => piece === before[at])
      ? [before]
      : [before, straight];
    const [best] = starts
      .map((start) => madeTangent(positions, start, scale))
      .filter((made): made is Trio => !!made && holds(positions, made, before, scale))
      .sort((a, b) => cost(a) - cost(b));
    best?.forEach((piece, at) => (pieces[members[at]] = piece));
  }
  return pieces;
}
