/** Follows joined pieces into profiles. */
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

function continues({ piece: a }: End, { piece: b }: End): boolean {
  return a.curve === b.curve || (liesOn(a, b.curve, EXACT) && liesOn(b, a.curve, EXACT));
}

function sweepFrom({ piece: { curve }, along, opposite }: End): number {
  return (opposite.along - along) * curve.curvature || 0;
}

function toSegment(entries: End[]): ProfileSegment {
  return {
    start: entries[0].point,
    end: entries[entries.length - 1].opposite.point,
    sweep: entries.reduce((sum, entry) => sum + sweepFrom(entry), 0),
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
  if (closed && segments.length === 1 && curve.curvature > 0) {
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
