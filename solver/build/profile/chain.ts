/** Follows joined pieces into profiles. */
import { distance, normalize, subtract } from '../../../shared/vector.ts';
import {
  curveBetween,
  joinedCurves,
  reversedCurve,
  type BSplineCurve,
} from '../../geometry/b-spline.ts';
import { centerOf } from '../../geometry/curves/arc.ts';
import { byArea, closedChain, type Profile, type ProfileSegment } from '../../topology/profile.ts';
import { EXACT } from '../copies/copies.ts';
import type { End } from './joint.ts';
import { liesOn } from './pieces.ts';

/** The ends by which a walk from `first` enters each piece. */
function walk(first: End): End[] {
  const entries = [first];
  for (let end = first.opposite.joined; end && end !== first; end = end.opposite.joined) {
    entries.push(end);
  }
  return entries;
}

/** A spline's piece between its joints, from this end on. */
export function splineFrom(entry: End): BSplineCurve | undefined {
  const { spline } = entry.piece;
  if (!spline) return undefined;
  const [first, last] = entry.side < 0 ? [entry, entry.opposite] : [entry.opposite, entry];
  const [from, to] = [first, last].map(({ point }, side) =>
    spline.parameterNear(point, spline.ends[side]),
  );
  const cut = curveBetween(spline.curve, from, to);
  const curve = {
    ...cut,
    controlPoints: cut.controlPoints.with(0, first.point).with(-1, last.point),
  };
  return entry.side < 0 ? curve : reversedCurve(curve);
}

/** Splines whose directions differ by under this many radians are drawn as one. */
const SAME_DIRECTION = 1e-6;

function continues(entry: End, next: End): boolean {
  const [a, b] = [entry.piece, next.piece];
  if (a.spline || b.spline) {
    const [first, second] = [entry, next].map(splineFrom);
    if (!first || !second || first.degree !== second.degree || first.degree < 2) return false;
    const [before, joint] = first.controlPoints.slice(-2);
    const ahead = normalize(subtract(second.controlPoints[1], joint));
    return distance(normalize(subtract(joint, before)), ahead) < SAME_DIRECTION;
  }
  return a.curve === b.curve || (liesOn(a, b.curve, EXACT) && liesOn(b, a.curve, EXACT));
}

function sweepFrom({ piece: { curve, spline }, along, opposite }: End): number {
  return spline ? 0 : (opposite.along - along) * curve.curvature || 0;
}

function toSegment(entries: End[]): ProfileSegment {
  const splines = entries.flatMap((entry) => splineFrom(entry) ?? []);
  return {
    start: entries[0].point,
    end: entries[entries.length - 1].opposite.point,
    sweep: entries.reduce((sum, entry) => sum + sweepFrom(entry), 0),
    ...(splines.length > 0 && { spline: splines.reduce(joinedCurves) }),
    copies: [...new Set(entries.map(({ piece }) => piece.name))],
  };
}

function toProfile(entries: End[]): Profile {
  const closed = entries[0].joined !== undefined;
  const stretches: End[][] = [];
  entries.forEach((entry, index) => {
    if (index > 0 && continues(entries[index - 1], entry)) stretches.at(-1)!.push(entry);
    else stretches.push([entry]);
  });
  if (closed && stretches.length > 1 && continues(entries.at(-1)!, entries[0])) {
    stretches[0].unshift(...stretches.pop()!);
  }
  const segments = stretches.map(toSegment);
  const { curve } = entries[0].piece;
  if (closed && segments.length === 1 && !segments[0].spline && curve.curvature > 0) {
    return {
      type: 'circle',
      center: centerOf(curve),
      radius: 1 / curve.curvature,
      copies: segments[0].copies,
    };
  }
  return closed ? closedChain(segments) : { type: 'chain', closed, segments };
}

export interface Chained {
  /** Closed profiles first, the largest leading. */
  profiles: Profile[];
  /** The first end of each piece that is in a profile. */
  used: End[];
  /** The first end of each piece that is too short to draw. */
  dropped: End[];
}

export function chainPieces(pairs: [End, End][]): Chained {
  const chained: Chained = { profiles: [], used: [], dropped: [] };
  const ends = pairs.flat();
  const visited = new Set<End>();
  for (const first of [...ends.filter(({ joined }) => !joined), ...ends]) {
    if (visited.has(first)) continue;
    const entries = walk(first);
    const drawn = entries.some(
      ({ piece, along, opposite }) => !piece.outlying && Math.abs(opposite.along - along) > EXACT,
    );
    for (const entry of entries) {
      visited.add(entry).add(entry.opposite);
      (drawn ? chained.used : chained.dropped).push(entry.side < 0 ? entry : entry.opposite);
    }
    if (drawn) chained.profiles.push(toProfile(entries));
  }
  return { ...chained, profiles: byArea(chained.profiles) };
}
