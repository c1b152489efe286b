/**
 * Decides which ends of pieces meet, and where. Every pair of nearby ends proposes a vertex; those
 * that move their ends least are taken first, so a small fillet wins over the corner it replaces.
 */
import KDBush from 'kdbush';
import { distance, dot, mean, scale, type Vector } from '../../shared/vector.ts';
import { EXACT } from '../extent/copies.ts';
import { distanceTo, lengthAlong, meet, perimeter, pointAt, tangentAt } from './curve.ts';
import type { Touch } from './curve.ts';
import { REACH_SPACINGS, liesOn, type Piece } from './pieces.ts';

export interface End {
  piece: Piece;
  /** −1 at `from`, 1 at `to`. */
  side: -1 | 1;
  /** Where the end is, along the curve and in the plane. A joint moves it. */
  along: number;
  point: Vector;
  /** The same piece's other end. */
  opposite: End;
  joined?: End;
}

interface Joint {
  ends: [End, End];
  point: Vector;
  /** How far each end moves outwards. */
  travels: number[];
  /** Millimetres; the lowest is taken first. */
  cost: number;
}

/** An end is tried against only this many of the nearest others. */
const NEIGHBOURS = 16;
/** Ends run into each other smoothly if their directions differ by under 25°. */
const SMOOTH_COSINE = 0.9;
/** Circles whose curvatures differ by less than one part in this have no clear tangent point. */
const ALIKE_CURVATURES = 20;

function endsOf(piece: Piece): [End, End] {
  const [first, last] = [piece.from, piece.to].map(
    (along, index) =>
      ({ piece, side: index ? 1 : -1, along, point: pointAt(piece.curve, along) }) as End,
  );
  first.opposite = last;
  last.opposite = first;
  return [first, last];
}

const lengthOf = (end: End): number => end.side * (end.along - end.opposite.along);

/** How far `end` may move to meet `other`. A short piece borrows from a longer neighbour. */
function allowance(end: End, { piece }: End): number {
  const borrowed = Math.min(piece.reach, 2 * lengthOf(end));
  return Math.max(end.piece.reach, REACH_SPACINGS * piece.spacing, borrowed);
}

/** Something must be left of each piece, and no arc may pass its own start. */
function leavesPieces({ ends, travels }: Joint): boolean {
  return ends.every((end, index) => {
    const length = lengthOf(end) + travels[index];
    return length > 0 && length <= perimeter(end.piece.curve) + EXACT;
  });
}

function jointAt(ends: [End, End], point: Vector, slack = 0): Joint | undefined {
  const travels = ends.map(
    ({ piece, side, along }) => side * (lengthAlong(piece.curve, point, along) - along),
  );
  const joint = { ends, point, travels, cost: Math.abs(travels[0]) + Math.abs(travels[1]) };
  const reached = ends.every(
    (end, index) => Math.abs(travels[index]) <= allowance(end, ends[1 - index]) + slack,
  );
  return reached && leavesPieces(joint) ? joint : undefined;
}

function isSmooth({ ends, travels }: Joint): boolean {
  const [a, b] = ends.map(({ piece, side, along }, index) =>
    scale(tangentAt(piece.curve, along + side * travels[index]), side),
  );
  return dot(a, b) < -SMOOTH_COSINE;
}

function touchJoint(ends: [End, End], touch: Touch, tolerance: number): Joint | undefined {
  const smallest = Math.min(
    ...ends.map(({ piece: { curve } }) => (curve.type === 'line' ? Infinity : curve.radius)),
  );
  const radius = Math.min(touch.radius, ALIKE_CURVATURES * smallest);
  if (touch.gap > EXACT && radius < touch.radius) return undefined;
  // Near a tangent point both curves are within the noise, so the labels may change anywhere there.
  const joint = jointAt(ends, touch.point, Math.sqrt(2 * tolerance * radius));
  if (!joint) return undefined;
  if (isSmooth(joint)) return { ...joint, cost: Math.abs(joint.travels[0] + joint.travels[1]) };
  return touch.gap <= EXACT ? { ...joint, cost: 2 * joint.cost + tolerance } : undefined;
}

/** For curves that run into each other without crossing nearby. */
function midwayJoint(ends: [End, End], widestStep: number): Joint | undefined {
  const feet = (point: Vector): Vector[] =>
    ends.map(({ piece: { curve } }) => pointAt(curve, lengthAlong(curve, point)));
  const [a, b] = feet(mean(ends.map(({ point }) => point)));
  if (distance(a, b) > widestStep) return undefined;
  const joint = jointAt(ends, mean([a, b]));
  return joint && isSmooth(joint) ? { ...joint, cost: joint.cost + distance(a, b) } : undefined;
}

function propose(ends: [End, End], tolerance: number): Joint | undefined {
  const [a, b] = ends.map(({ piece }) => piece);
  if (liesOn(a, b.curve, EXACT) && liesOn(b, a.curve, EXACT)) return midwayJoint(ends, tolerance);
  const { crossings, touch } = meet(a.curve, b.curve);
  const [crossing] = crossings
    .flatMap((point) => jointAt(ends, point) ?? [])
    .sort((first, second) => first.cost - second.cost);
  // A few noisy points fix a curve less well than the noise itself.
  const widestStep = Math.max(2 * tolerance, Math.min(a.spacing, b.spacing) / 2);
  const touching =
    touch && touch.gap <= widestStep ? touchJoint(ends, touch, tolerance) : undefined;
  if (!touching) return crossing ?? midwayJoint(ends, widestStep);
  if (!crossing || touch!.gap <= EXACT) return touching;
  // Curves that overlap by less than the noise cross twice, and neither crossing means anything.
  const travel = Math.abs(touching.travels[0]) + Math.abs(touching.travels[1]);
  const nearby = travel <= 2 * (crossing.cost + a.spacing + b.spacing);
  return touch!.gap <= tolerance && nearby ? touching : crossing;
}

/** Closes the gap in the points between one run of a copy and the next, however wide. */
function bridge(last: End, first: End): Joint {
  const { curve } = last.piece;
  const turn = perimeter(curve);
  let gap = first.along - last.along;
  if (curve.type === 'circle') gap -= turn * Math.floor((gap + EXACT) / turn);
  const point = pointAt(curve, last.along + gap / 2);
  return { ends: [last, first], point, travels: [gap / 2, gap / 2], cost: gap };
}

function nearbyJoints(ends: End[], tolerance: number): Joint[] {
  const index = new KDBush(ends.length);
  for (const { point } of ends) index.add(point[0], point[1]);
  index.finish();
  const tried = new Set<number>();
  return ends.flatMap((end, at) =>
    index
      .within(end.point[0], end.point[1], 2 * end.piece.reach)
      .filter((other) => ends[other].piece.name !== end.piece.name)
      .map((other) => ({ other, apart: distance(end.point, ends[other].point) }))
      .sort((a, b) => a.apart - b.apart)
      .slice(0, NEIGHBOURS)
      .flatMap(({ other }) => {
        const pair = Math.min(at, other) * ends.length + Math.max(at, other);
        if (tried.has(pair)) return [];
        tried.add(pair);
        return propose([end, ends[other]], tolerance) ?? [];
      }),
  );
}

/** Returns each piece's two ends, trimmed and linked. */
export function joinPieces(pieces: Piece[], tolerance: number): [End, End][] {
  const pairs = new Map(pieces.map((piece) => [piece, endsOf(piece)]));
  const bridges = [...pairs].flatMap(([{ next }, [, last]]) =>
    next ? [bridge(last, pairs.get(next)![0])] : [],
  );
  const joints = [...bridges, ...nearbyJoints([...pairs.values()].flat(), tolerance)];
  for (const joint of joints.sort((a, b) => a.cost - b.cost)) {
    const { ends, point, travels } = joint;
    if (ends.some(({ joined }) => joined) || !leavesPieces(joint)) continue;
    ends.forEach((end, index) => {
      end.along += end.side * travels[index];
      end.point = point;
      end.joined = ends[1 - index];
    });
  }
  return [...pairs.values()];
}

/** How far a joined end was pulled off its fitted curve. */
export function offCurve({ piece, point }: End): number {
  return distanceTo(piece.curve, point);
}
