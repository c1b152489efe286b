/** Works out which segments are copies of which, under a pattern that the user has named. */
import type { Pattern } from '../../../shared/edits.ts';
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import { distance, norm } from '../../../shared/vector.ts';
import { motionTo } from '../../geometry/symmetries/symmetry.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import type { ScanFace } from '../../topology/face.ts';
import { gapAfter } from './congruent-faces.ts';
import { copyBetween, guessesFor, refineOn, type Anchor, type Repetition } from './guesses.ts';

/** Faces that are copies of one another. The first has the indices 0. */
type Orbit = { piece: ScanFace; copy: number[] }[];

export interface Correspondence {
  motion: Repetition;
  orbits: Orbit[];
  /** About the number of segments that are explained as copies. */
  score: number;
  /** How well the copies lie on one another, from 0 to 1. */
  closeness: number;
}

/** How far a copy's centroid and surface may miss, as shares of its spread. Copies' extents may differ. */
const CENTROID_REACH = 1;
const SURFACE_REACH = 0.35;
/** Segments whose spreads differ by more than this factor are not taken for copies. */
const SIZE_RATIO = 3;
/** A face that a rotation turns into itself speaks for that axis, though less than a copy does. */
const CENTRED_WEIGHT = 0.5;
const ANCHORS = 4;
/** The best guesses are refined, this many times each. */
const FOLLOWED = 6;
const REFINEMENTS = 4;
/** Scores within this share of each other explain as much. */
const TIE = 0.03;
/** Copies that a symmetry of the model carries this closely are taken to belong to it. */
const FAMILIAR_CLOSENESS = 0.85;

function alike(a: ScanFace, b: ScanFace): boolean {
  const [small, large] = [Math.min(a.spread, b.spread), Math.max(a.spread, b.spread)];
  return a.surface.type === b.surface.type && large <= SIZE_RATIO * small;
}

/** How badly the isometry carries `a` onto `b`. Below 1 it is a match. */
function mismatch(isometry: Isometry, a: ScanFace, b: ScanFace): number {
  const spread = Math.max(a.spread, b.spread);
  const apart = distance(movePoint(isometry, a.centroid), b.centroid) / (CENTROID_REACH * spread);
  if (!(apart < 1)) return Infinity;
  return Math.hypot(apart, gapAfter(isometry, a.samples, b.surface) / (SURFACE_REACH * spread));
}

function match(motion: Repetition, pieces: ScanFace[]): Correspondence {
  const isometries = new Map<string, Isometry>();
  const free = new Set(pieces);
  const orbits: Orbit[] = [];
  let [score, centred] = [0, 0];
  // A face that is its own image, such as a disc's top, is no copy of a like face beside it.
  const once = motionTo(
    motion,
    motion.map(() => 1),
  );
  const ceilings = new Map(
    pieces.map((piece) => [piece, Math.min(1, mismatch(once, piece, piece))]),
  );
  for (const piece of free) {
    free.delete(piece);
    const best = new Map<string, Orbit[number] & { cost: number }>();
    for (const other of free) {
      if (!alike(piece, other)) continue;
      const copy = copyBetween(motion, piece.centroid, other.centroid);
      if (!copy.some(Boolean)) continue;
      const key = copy.join();
      const isometry = isometries.get(key) ?? motionTo(motion, copy);
      isometries.set(key, isometry);
      const cost = mismatch(isometry, piece, other);
      const ceiling = Math.min(ceilings.get(piece) ?? 1, ceilings.get(other) ?? 1);
      if (cost < Math.min(ceiling, best.get(key)?.cost ?? 1))
        best.set(key, { piece: other, copy, cost });
    }
    if (best.size === 0) {
      if (motion[0].type === 'rotation') centred += 1 - (ceilings.get(piece) ?? 1) ** 2;
      continue;
    }
    orbits.push([{ piece, copy: motion.map(() => 0) }, ...best.values()]);
    for (const member of best.values()) {
      free.delete(member.piece);
      score += 1 - member.cost ** 2;
    }
  }
  const closeness = score / (orbits.flat().length - orbits.length || 1);
  return {
    motion,
    orbits,
    closeness,
    score: (score + CENTRED_WEIGHT * centred) * fullness(orbits, motion),
  };
}

/** A factor that falls as a pattern has more gaps, since fine enough steps would explain anything. */
function fullness(orbits: Orbit[], motion: Repetition): number {
  const shares = orbits.map((orbit) => {
    const places = motion.reduce((product, _, level) => {
      const indices = orbit.map(({ copy }) => copy[level]);
      return product * (Math.max(...indices) - Math.min(...indices) + 1);
    }, 1);
    return orbit.length / places;
  });
  return (shares.reduce((sum, share) => sum + share, 0) / (shares.length || 1)) ** 0.25;
}

function refined(start: Correspondence, pieces: ScanFace[]): Correspondence {
  let best = start;
  for (let round = 0; round < REFINEMENTS; round++) {
    const links = best.orbits.flatMap(([base, ...rest]) =>
      rest.map(({ piece, copy }) => ({ from: base.piece.centroid, to: piece.centroid, copy })),
    );
    const next = match(refineOn(best.motion, links), pieces);
    if (!(next.score > best.score)) break;
    best = next;
  }
  return best;
}

function anchorsOf(pieces: ScanFace[]): Anchor[] {
  const anchors = pieces
    .toSorted((a, b) => b.spread - a.spread)
    .map((piece) => {
      const away = (other: ScanFace): number => distance(other.centroid, piece.centroid);
      const others = pieces
        .filter((other) => alike(piece, other) && away(other) > 0)
        .sort((a, b) => away(a) - away(b));
      return { face: piece, others };
    })
    .filter(({ others }) => others.length > 0);
  return evenly(anchors, ANCHORS, 0);
}

/** The best reading of a pattern, preferring a `known` motion. Earlier pieces come first in their orbits. */
export function findCorrespondence(
  pattern: Pattern,
  pieces: ScanFace[],
  known: Repetition[],
): Correspondence | undefined {
  const found = guessesFor(pattern, anchorsOf(pieces))
    .map((motion) => match(motion, pieces))
    .sort((a, b) => b.score - a.score)
    .slice(0, FOLLOWED)
    .map((start) => refined(start, pieces))
    .sort((a, b) => b.score - a.score);
  const [familiar] = known.map((motion) => match(motion, pieces)).sort((a, b) => b.score - a.score);
  const copies = ({ orbits }: Correspondence): number => orbits.flat().length - orbits.length;
  if (familiar?.orbits.length > 0) {
    const asMany = copies(familiar) >= (found[0] ? copies(found[0]) : 0);
    if (asMany && familiar.closeness >= FAMILIAR_CLOSENESS) return familiar;
  }
  const equals = found.filter(({ score }) => score > 0 && score >= (1 - TIE) * found[0].score);
  // Of two that explain as much, the one with shorter steps is what a designer drew.
  return leastBy(equals, ({ motion }) =>
    sumOf(motion, (each) => (each.type === 'translation' ? norm(each.step) : 0)),
  );
}
