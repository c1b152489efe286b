/** Where two ends of pieces would meet: at a tangent point, a crossing, or midway. */
import { distance, mean, type Vector } from '../../../shared/vector.ts';
import {
  apart,
  cosineBetween,
  footOf,
  lengthAlong,
  perimeter,
  placeAt,
  pointAt,
  sineBetween,
  type Arc,
} from '../../geometry/curves/arc.ts';
import { crossings, touchOf, type Touch } from '../../geometry/curves/intersections.ts';
import { EXACT } from '../copies/copies.ts';
import { liesOn, REACH_SPACINGS, type Piece } from './pieces.ts';

export interface End {
  piece: Piece;
  /** The line or circle that the piece follows here. */
  curve: Arc;
  /** −1 at `from`, 1 at `to`. */
  side: -1 | 1;
  /** Where the end is, along the curve and in the plane. A joint moves it. */
  along: number;
  point: Vector;
  /** The same piece's other end. */
  opposite: End;
  joined?: End;
}

export interface Joint {
  ends: [End, End];
  point: Vector;
  /** How far each end moves outwards. */
  travels: number[];
  /** The cost in mm, which is mostly how far the ends move. The lowest is taken first. */
  cost: number;
}

/** Ends run into each other smoothly if their directions differ by under 25°. */
const SMOOTH_COSINE = 0.9;
/** Circles whose curvatures differ by less than one part in this have no clear tangent point. */
const ALIKE_CURVATURES = 20;

/** A spline that meets a curve at less than this sine has no crossing with it that can be trusted. */
const SPLINE_SINE = 0.05;

/** A bridge costs this many times its gap, so that it yields to a corner that a few points have overrun. */
const BRIDGE_COST = 2;

/** Where a joint puts one of its ends, along the curve. */
export function target({ ends, travels }: Joint, index: number): number {
  const { piece, side } = ends[index];
  return (side < 0 ? piece.from : piece.to) + side * travels[index];
}

/** Whether a joint leaves something of each piece, and takes no arc past its own start. */
export function leavesPieces(joint: Joint): boolean {
  return joint.ends.every(({ piece, side, opposite }, index) => {
    const length = side * (target(joint, index) - opposite.along);
    return length > 0 && (piece.spline || length <= perimeter(piece.curve) + EXACT);
  });
}

const lengthOf = (end: End): number => end.side * (end.along - end.opposite.along);

/** How far `end` may move to meet `other`. A short piece borrows from a longer neighbour. */
function allowance(end: End, { piece }: End): number {
  const borrowed = Math.min(piece.reach, 2 * lengthOf(end));
  return Math.max(end.piece.reach, REACH_SPACINGS * piece.spacing, borrowed);
}

function jointAt(ends: [End, End], point: Vector, slack = 0): Joint | undefined {
  const travels = ends.map(
    ({ curve, side, along }) => side * (lengthAlong(curve, point, along) - along),
  );
  const joint = { ends, point, travels, cost: Math.abs(travels[0]) + Math.abs(travels[1]) };
  const reached = ends.every(
    (end, index) => Math.abs(travels[index]) <= allowance(end, ends[1 - index]) + slack,
  );
  return reached && leavesPieces(joint) ? joint : undefined;
}

function isSmooth({ ends, travels }: Joint): boolean {
  const [a, b] = ends.map(({ curve, side, along }, index) =>
    placeAt(curve, along + side * travels[index]),
  );
  return ends[0].side * ends[1].side * cosineBetween(a, b) < -SMOOTH_COSINE;
}

function touchJoint(ends: [End, End], touch: Touch, tolerance: number): Joint | undefined {
  const smallest = 1 / Math.max(...ends.map(({ curve }) => Math.abs(curve.curvature)));
  const radius = Math.min(touch.radius, ALIKE_CURVATURES * smallest);
  if (touch.gap > EXACT && radius < touch.radius) return undefined;
  // Near a tangent point both curves are within the noise, so the labels may change anywhere there.
  const joint = jointAt(ends, touch.point, Math.sqrt(2 * tolerance * radius));
  if (!joint) return undefined;
  if (isSmooth(joint)) return { ...joint, cost: Math.abs(joint.travels[0] + joint.travels[1]) };
  return touch.gap <= EXACT ? { ...joint, cost: 2 * joint.cost + tolerance } : undefined;
}

/** A joint midway between two ends, for curves that run into each other without crossing nearby. */
function midwayJoint(ends: [End, End], widestStep: number): Joint | undefined {
  const feet = (point: Vector): Vector[] =>
    ends.map(({ curve }) => pointAt(curve, lengthAlong(curve, point)));
  const [a, b] = feet(mean(ends.map(({ point }) => point)));
  if (distance(a, b) > widestStep) return undefined;
  const joint = jointAt(ends, mean([a, b]));
  return joint && isSmooth(joint) ? { ...joint, cost: joint.cost + distance(a, b) } : undefined;
}

/** Where a spline runs on smoothly, its own end is the joint: osculating circles would touch anywhere near it. */
function smoothSplineJoint(ends: [End, End], tolerance: number): Joint | undefined {
  const [own, other] = ends[0].piece.spline ? ends : [ends[1], ends[0]];
  const near = other.piece.spline ? mean([own.point, other.point]) : own.point;
  const [a, b] = [own, other].map(({ curve }) => footOf(curve, near[0], near[1]));
  if (Math.abs(sineBetween(a, b)) > SPLINE_SINE || apart(a, b) > 2 * tolerance) return undefined;
  // Near a tangent point both curves are within the noise, so the labels may change anywhere there.
  const joint = jointAt(ends, [b.x, b.y], own.piece.reach);
  return joint && isSmooth(joint) ? joint : undefined;
}

export function propose(ends: [End, End], tolerance: number): Joint | undefined {
  if (distance(ends[0].point, ends[1].point) <= EXACT) return jointAt(ends, ends[0].point);
  const [a, b] = ends.map(({ piece }) => piece);
  if (liesOn(a, b.curve, EXACT) && liesOn(b, a.curve, EXACT)) return midwayJoint(ends, tolerance);
  const ofSpline = !!(a.spline ?? b.spline);
  const smooth = ofSpline && smoothSplineJoint(ends, tolerance);
  if (smooth) return smooth;
  const touch = ofSpline ? undefined : touchOf(a.curve, b.curve);
  const [crossing] = crossings(ends[0].curve, ends[1].curve)
    .flatMap(({ x, y }) => jointAt(ends, [x, y]) ?? [])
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
export function bridge(last: End, first: End): Joint {
  const { curve } = last.piece;
  const turn = perimeter(curve);
  let gap = first.along - last.along;
  if (turn < Infinity) gap -= turn * Math.floor((gap + EXACT) / turn);
  const point = pointAt(curve, last.along + gap / 2);
  return { ends: [last, first], point, travels: [gap / 2, gap / 2], cost: BRIDGE_COST * gap };
}
