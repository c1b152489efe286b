/**
 * Decides which ends of pieces meet, and where. Every pair of nearby ends proposes a vertex; those
 * that move their ends least are taken first, so a small fillet wins over the corner it replaces.
 */
import KDBush from 'kdbush';
import { distance } from '../../../shared/vector.ts';
import { distanceFromCurve, pointAt } from '../../geometry/curves/arc.ts';
import { EXACT } from '../copies/copies.ts';
import { bridge, leavesPieces, propose, target, type End, type Joint } from './joint.ts';
import { curveAtEnd, type Piece } from './pieces.ts';

/** An end is tried against only this many of the nearest others. */
const NEIGHBOURS = 16;
/** One joint is given up for two that each cost at most this many times as much. */
const EXCHANGE_COST = 3;
/** Points are near a corner within this many spacings, or this share of their piece's length. */
const NEAR_SPACINGS = 1.5;
const NEAR_SHARE = 0.2;
/** An end may reach this many point spacings to close a chain: twice the usual, as few points understate it. */
const CLOSING_SPACINGS = 10;

function endsOf(piece: Piece): [End, End] {
  const [first, last] = [piece.from, piece.to].map((along, index) => {
    const curve = curveAtEnd(piece, along);
    return { piece, curve, side: index ? 1 : -1, along, point: pointAt(curve, along) } as End;
  });
  first.opposite = last;
  last.opposite = first;
  return [first, last];
}

function nearbyJoints(ends: End[], tolerance: number): Joint[] {
  const index = new KDBush(ends.length);
  for (const { point } of ends) index.add(point[0], point[1]);
  index.finish();
  const tried = new Set<number>();
  return ends.flatMap((end, at) =>
    index
      .within(end.point[0], end.point[1], 2 * end.piece.reach)
      .filter(
        (other) => ends[other].piece.name !== end.piece.name || (end.piece.spline && other !== at),
      )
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

function connect(joint: Joint): void {
  joint.ends.forEach((end, index) => {
    end.along = target(joint, index);
    end.point = joint.point;
    end.joined = joint.ends[1 - index];
  });
}

function choose(joints: Joint[]): void {
  const taken = new Map<End, Joint>();
  const offers = new Map<End, Map<End, Joint>>();
  const take = (joint: Joint): void => {
    connect(joint);
    for (const end of joint.ends) taken.set(end, joint);
  };

  for (const joint of joints) {
    const [a, b] = joint.ends;
    offers.set(a, (offers.get(a) ?? new Map()).set(b, joint));
    offers.set(b, (offers.get(b) ?? new Map()).set(a, joint));
    if (!a.joined && !b.joined && leavesPieces(joint)) take(joint);
  }

  /** The joint for the ends that taking `joint` would set free, if the exchange is a gain. */
  const complement = (joint: Joint): Joint | undefined => {
    const partners = joint.ends.flatMap(({ joined }) => joined ?? []);
    if (partners.length === 0 || joint.ends[0].joined === joint.ends[1]) return undefined;
    if (partners.length === 2) {
      const crossed = joint.ends.every(
        ({ side, along }, index) => side * (along - target(joint, index)) > EXACT,
      );
      return crossed ? offers.get(partners[0])!.get(partners[1]) : undefined;
    }
    const dearest = EXCHANGE_COST * taken.get(partners[0])!.cost;
    if (joint.cost > dearest) return undefined;
    return [...offers.get(partners[0])!].find(
      ([end, { cost }]) => !end.joined && !joint.ends.includes(end) && cost <= dearest,
    )?.[1];
  };

  // At a wall thinner than the gaps, the cheapest joint makes pieces cross or strands two ends.
  for (const joint of joints) {
    const other = complement(joint);
    if (other && leavesPieces(joint) && leavesPieces(other)) [joint, other].forEach(take);
  }
}

/** The free end that the joints lead to from `first`; none if they come back to it. */
function farEnd(first: End): End | undefined {
  let end = first.opposite;
  while (end.joined && end.joined !== first) end = end.joined.opposite;
  return end.joined ? undefined : end;
}

/** A chain that lacks one joint to be closed may reach further for it. */
function closeChain(first: End, tolerance: number): void {
  const last = farEnd(first)!;
  if (last.piece.name === first.piece.name) return;
  const [a, b] = [first, last].map((end): End => {
    const reach = Math.max(end.piece.reach, CLOSING_SPACINGS * end.piece.spacing);
    return { ...end, piece: { ...end.piece, reach } };
  });
  const joint = propose([a, b], tolerance);
  if (joint) connect({ ...joint, ends: [first, last] });
}

/**
 * Whether a joint is only a curve crossing its own mirror image, as every curve does. Such a corner
 * stays only if points come near it, or if it closes a profile.
 */
function isUnsupported(joint: Joint): boolean {
  const [a, b] = joint.ends;
  if (a.joined !== b || a.piece.name.primitive !== b.piece.name.primitive) return false;
  const spacing = Math.min(a.piece.spacing, b.piece.spacing);
  const far = joint.ends.every(
    ({ piece: { from, to } }, index) =>
      joint.travels[index] > Math.max(NEAR_SPACINGS * spacing, NEAR_SHARE * (to - from)),
  );
  return far && a.piece.name !== b.piece.name && farEnd(a) !== undefined;
}

function release(end: End): void {
  const { piece, side } = end;
  end.along = side < 0 ? piece.from : piece.to;
  end.point = pointAt(end.curve, end.along);
  end.joined = undefined;
}

/** Returns each piece's two ends, trimmed and linked. */
export function joinPieces(pieces: Piece[], tolerance: number): [End, End][] {
  const pairs = new Map(pieces.map((piece) => [piece, endsOf(piece)]));
  const bridges = [...pairs].flatMap(([{ next }, [, last]]) =>
    next ? [bridge(last, pairs.get(next)![0])] : [],
  );
  const ends = [...pairs.values()].flat();
  // // A run of outliers just past a corner would otherwise join it backwards.
  const inward = new Set(
    bridges.flatMap((joint) => joint.ends.filter(({ piece }) => piece.outlying)),
  );
  const outward = ends.filter((end) => !inward.has(end));
  const joints = [...bridges, ...nearbyJoints(outward, tolerance)];
  choose(joints.sort((a, b) => a.cost - b.cost));
  for (const joint of joints.filter(isUnsupported)) joint.ends.forEach(release);
  for (const end of ends) if (!end.joined) closeChain(end, tolerance);
  return [...pairs.values()];
}

/** How far a joined end was pulled off its fitted curve. */
export function offCurve({ curve, point }: End): number {
  return distanceFromCurve(curve, point);
}
