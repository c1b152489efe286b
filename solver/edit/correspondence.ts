/** Works out which segments are copies of which, under a pattern that the user has named. */
import { locusOf } from '../../shared/applicable.ts';
import type { Pattern } from '../../shared/edits.ts';
import { signedDistanceTo, type PrimitiveGeometry } from '../../shared/geometry.ts';
import { copyIsometry, movePoint, type Isometry } from '../../shared/isometry.ts';
import { distance, to3D, type Vector } from '../../shared/vector.ts';
import { copyBetween, guessMotions, refineMotion, strideOf } from './motions.ts';
import type { Anchor, Motion } from './motions.ts';

export interface Piece {
  label: number;
  geometry: PrimitiveGeometry;
  centroid: Vector;
  /** The rms distance of its points from their centroid. */
  spread: number;
  /** A few of its points. */
  probes: Vector[];
}

/** Copies of one another. The first has the indices 0. */
export type Orbit = { piece: Piece; copy: number[] }[];

export interface Correspondence {
  motion: Motion;
  orbits: Orbit[];
  /** About the number of segments that are explained as copies. */
  score: number;
  /** How well the copies lie on one another, from 0 to 1. */
  closeness: number;
}

/** In spreads. Copies may be scanned or segmented to different extents, but lie on one surface. */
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

function alike(a: Piece, b: Piece): boolean {
  const [small, large] = [Math.min(a.spread, b.spread), Math.max(a.spread, b.spread)];
  return a.geometry.type === b.geometry.type && large <= SIZE_RATIO * small;
}

/** Below 1 where the isometry carries `a` onto `b`. */
function mismatch(isometry: Isometry, a: Piece, b: Piece): number {
  const spread = Math.max(a.spread, b.spread);
  const apart = distance(movePoint(isometry, a.centroid), b.centroid) / (CENTROID_REACH * spread);
  if (!(apart < 1)) return Infinity;
  const deviation = signedDistanceTo(b.geometry);
  const squares = a.probes.reduce((sum, probe) => {
    const [x, y, z] = movePoint(isometry, probe);
    return sum + deviation(x, y, z) ** 2;
  }, 0);
  return Math.hypot(apart, Math.sqrt(squares / a.probes.length) / (SURFACE_REACH * spread));
}

function match(motion: Motion, pieces: Piece[]): Correspondence {
  const isometries = new Map<string, Isometry>();
  const free = new Set(pieces);
  const orbits: Orbit[] = [];
  let [score, centred] = [0, 0];
  // A face that is its own image, such as a disc's top, is no copy of a like face beside it.
  const once = copyIsometry(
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
      const isometry = isometries.get(key) ?? copyIsometry(motion, copy);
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

/** Fine enough steps would explain anything, so a pattern counts for less the more gaps it has. */
function fullness(orbits: Orbit[], motion: Motion): number {
  const shares = orbits.map((orbit) => {
    const places = motion.reduce((product, _, level) => {
      const indices = orbit.map(({ copy }) => copy[level]);
      return product * (Math.max(...indices) - Math.min(...indices) + 1);
    }, 1);
    return orbit.length / places;
  });
  return (shares.reduce((sum, share) => sum + share, 0) / (shares.length || 1)) ** 0.25;
}

function refined(start: Correspondence, pieces: Piece[]): Correspondence {
  let best = start;
  for (let round = 0; round < REFINEMENTS; round++) {
    const links = best.orbits.flatMap(([base, ...rest]) =>
      rest.map(({ piece, copy }) => ({ from: base.piece.centroid, to: piece.centroid, copy })),
    );
    const next = match(refineMotion(best.motion, links), pieces);
    if (!(next.score > best.score)) break;
    best = next;
  }
  return best;
}

function anchorsOf(pieces: Piece[]): Anchor[] {
  const anchors = pieces
    .toSorted((a, b) => b.spread - a.spread)
    .map((piece) => {
      const away = (other: Piece): number => distance(other.centroid, piece.centroid);
      const others = pieces
        .filter((other) => alike(piece, other) && away(other) > 0)
        .sort((a, b) => away(a) - away(b));
      return {
        place: piece.centroid,
        others: others.map(({ centroid }) => centroid),
        directions: [piece, ...others].map(({ geometry }) => {
          const { direction } = locusOf(geometry);
          return direction && to3D(direction);
        }),
      };
    })
    .filter(({ others }) => others.length > 0);
  const stride = Math.max(1, Math.floor(anchors.length / (ANCHORS + 1)));
  return anchors.filter((_, at) => at % stride === 0).slice(0, ANCHORS);
}

/** A `known` motion is preferred. Earlier pieces become the first of their orbits. */
export function findCorrespondence(
  pattern: Pattern,
  pieces: Piece[],
  known: Motion[],
): Correspondence | undefined {
  const found = [...guessMotions(pattern, anchorsOf(pieces))]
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
  return equals.sort((a, b) => strideOf(a.motion) - strideOf(b.motion)).at(0);
}
