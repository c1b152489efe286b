/** Which pieces each candidate symmetry makes copies of one another, and which candidate to take. */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { norm, normalize, type Vector } from '../../../shared/vector.ts';
import { isWhole } from '../../geometry/curves/arc.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { mostBy } from '../../math/statistics.ts';
import { spacingOf } from '../../segment/curves/pieces.ts';
import { findCandidates } from './candidates.ts';
import { landing, lengthOf, lenient, placeOf, similar, type Contour } from './contour.ts';
import { mirrorOf, nearestFirst, register } from './register.ts';

export interface Pattern {
  symmetry: Symmetry;
  /** The orbits: sets of pieces that are copies of one another. */
  orbits: number[][];
  /** Pieces that the symmetry carries onto themselves. */
  still: number[];
  /** The grid's other step, for a row that is part of a grid. */
  across?: Vector;
}

/** A pattern is followed by up to this many steps at once, and so across one missing copy fewer. */
const LONGEST_STRIDE = 4;
/** An orbit with this many copies is no accident. */
const MANY = 2.75;
/** A feature of this many pieces is no accident even if it is there only twice. */
const FEATURE_PIECES = 3;
/** The steps of a grid are more than 17° apart. */
const LEAST_GRID_SINE = 0.3;
/** A grid also has rotations of up to this order. Its rows are preferred if they hold `ROW_SHARE` of it. */
const GRID_ORDER = 6;
const ROW_SHARE = 0.75;
const MOST_TRIED = 4;
/** A mirror that is expected must pair this share of the length. */
const EXPECTED_SHARE = 0.4;

function isCut({ pieces, partners }: Contour, index: number): boolean {
  return !isWhole(pieces[index].arc) && Math.min(partners[2 * index], partners[2 * index + 1]) < 0;
}

function patternOf(contour: Contour, symmetry: Symmetry): Pattern {
  const { pieces, partners } = contour;
  const sets = new DisjointSets(pieces.length);
  const still = new Set<number>();
  const adjacent = new Set<number>();
  let waiting = [...pieces.keys()];
  for (let stride = 1; stride <= Math.min(LONGEST_STRIDE, symmetry.period / 2); stride++) {
    const [ahead, back] = [stride, -stride].map((index) => symmetry.motion(index));
    waiting = waiting.filter((index) => {
      const target = landing(contour, index, ahead);
      if (target === index && stride === 1) still.add(index);
      if (target < 0 || target === index) return target < 0;
      if (pieces[index].straddles !== pieces[target].straddles) return true;
      if (!isCut(contour, index) && landing(contour, target, back) < 0) return true;
      sets.join(index, target);
      if (stride === 1) adjacent.add(index).add(target);
      return false;
    });
    if (adjacent.size < 3) break;
  }
  const moving = [...pieces.keys()].filter((index) => !still.has(index));
  const orbits = [...Map.groupBy(moving, (index) => sets.find(index)).values()].filter(
    ({ length }) => length > 1,
  );
  // Six holes also repeat with every fourth of 24 teeth, but are no pattern of 24.
  const dense = orbits.filter(
    (orbit) => orbit.filter((index) => adjacent.has(index)).length >= orbit.length / 2,
  );
  const belongs = (orbit: number[]): boolean =>
    dense.includes(orbit) ||
    (symmetry.type === 'translation' &&
      dense.some(([first]) => similar(pieces[first].arc, pieces[orbit[0]].arc)));
  // Squares with gaps as wide as themselves also repeat side by side, at half their step.
  const isHalfStep = (orbit: number[]): boolean => {
    const chains = Map.groupBy(orbit, (index) => contour.chains[index]);
    const twice = [...chains.values()].filter(({ length }) => length === 2);
    return twice.length > 1 && 2 * twice.length > chains.size && isClosed(contour, twice[0][0]);
  };
  const kept = orbits.filter(
    (orbit) => belongs(orbit) && !(symmetry.type === 'translation' && isHalfStep(orbit)),
  );
  // A side of one square lies on a side of the next by accident, unless its neighbours follow.
  const matched = new Set([...kept.flat(), ...still]);
  const isAlone = (index: number): boolean => {
    const beside = [partners[2 * index], partners[2 * index + 1]].filter((end) => end >= 0);
    return beside.length > 0 && !beside.some((end) => matched.has(end >> 1));
  };
  const features = kept.filter((orbit) => orbit.filter(isAlone).length <= orbit.length / 2);
  return { symmetry, orbits: features, still: [...still] };
}

const membersOf = ({ orbits }: Pattern): number[] => orbits.flat();
const gainOf = (pattern: Pattern): number => membersOf(pattern).length - pattern.orbits.length;

/** The size of the orbit that a typical member is in. */
function copiesIn(orbits: number[][]): number {
  const sizes = orbits.map(({ length }) => length);
  return sizes.reduce((sum, size) => sum + size * size, 0) / sizes.reduce((a, b) => a + b, 0);
}

/** The best grid that a row is part of: its copies, and its other step. */
function gridOf(
  contour: Contour,
  pattern: Pattern,
  all: Pattern[],
): { copies: number; across?: Vector } {
  const own = copiesIn(pattern.orbits);
  if (pattern.symmetry.type !== 'translation') return { copies: own };
  const [x, y] = normalize(pattern.symmetry.step);
  const grids = all.flatMap((other) => {
    if (other.symmetry.type !== 'translation') return [];
    const { step } = other.symmetry;
    if (Math.abs(x * step[1] - y * step[0]) < LEAST_GRID_SINE * norm(step)) return [];
    const sets = new DisjointSets(contour.pieces.length);
    for (const orbit of [...pattern.orbits, ...other.orbits]) {
      for (const index of orbit) sets.join(orbit[0], index);
    }
    const copies = copiesIn([
      ...Map.groupBy(membersOf(pattern), (index) => sets.find(index)).values(),
    ]);
    return [{ copies, across: step, rank: copies * gainOf(other) }];
  });
  const [best] = grids.sort((a, b) => b.rank - a.rank);
  return best && best.copies > 1.5 * own ? best : { copies: own };
}

function isClosed({ chains, partners, pieces }: Contour, member: number): boolean {
  return (
    isWhole(pieces[member].arc) ||
    partners.every((partner, end) => partner >= 0 || chains[end >> 1] !== chains[member])
  );
}

function areEquallyLong({ pieces, scale }: Contour, members: number[]): boolean {
  const lengths = members.map((index) => 2 * pieces[index].arc.half);
  const spacing = Math.max(...members.map((index) => spacingOf(pieces[index])));
  const longest = Math.max(...lengths);
  return longest - Math.min(...lengths) < 0.03 * longest + 3 * spacing + 4 * scale.noise;
}

/** Whether a pair of copies is more than chance, as any two lines of one length are mirror images. */
function isConvincingPair(contour: Contour, pattern: Pattern, wholeLength: number): boolean {
  const { symmetry, still } = pattern;
  const members = membersOf(pattern);
  const support = [...members, ...(symmetry.type === 'translation' ? [] : still)];
  const share = lengthOf(contour, support) / wholeLength;
  const turnsOnce = symmetry.period === 2;
  // Any two like features are some turn apart.
  if (!turnsOnce && symmetry.type === 'rotation') return members.length >= 6 && share > 0.7;
  if (pattern.orbits.length === 1 && !areEquallyLong(contour, members)) return false;
  if (share > 0.95) return true;
  // A fillet between two lines of one length is symmetric, but no feature.
  if (pattern.orbits.length === 1 && share < 0.3 && !isClosed(contour, members[0])) return false;
  // // Every S-bend is symmetric by a half turn, and no feature either.
  if (symmetry.type === 'rotation' && !isClosed(contour, members[0])) return false;
  if (pattern.orbits.length >= FEATURE_PIECES) return true;
  if (support.length < 3) return false;
  const touched = new Set(members.map((index) => contour.chains[index]));
  const isTouched = (index: number): boolean => touched.has(contour.chains[index]);
  const around = [...contour.pieces.keys()].filter(isTouched);
  const own = support.filter(isTouched);
  if (own.length < 3)
    return share > 0.7 && members.every((index) => isWhole(contour.pieces[index].arc));
  return own.length >= (turnsOnce ? 0.7 : 0.9) * around.length;
}

function bestPair(contour: Contour, patterns: Pattern[], wholeLength: number): Pattern | undefined {
  const score = (pattern: Pattern): number => {
    const { symmetry, still } = pattern;
    const members = membersOf(pattern).length;
    if (symmetry.type === 'translation') return 1.15 * members;
    return (symmetry.type === 'mirror' ? 1.1 : 1) * (members + 0.95 * still.length);
  };
  return patterns
    .filter((pattern) => isConvincingPair(contour, pattern, wholeLength))
    .sort((a, b) => score(b) - score(a))[0];
}

/** Three short pieces lie in a row or on a circle by accident; three holes or features do not. */
function isConvincingRepeat(
  contour: Contour,
  { orbits, symmetry }: Pattern,
  wholeLength: number,
): boolean {
  if (symmetry.period <= 2 || copiesIn(orbits) < MANY) return false;
  const [first] = orbits;
  return (
    orbits.length > 1 ||
    first.length >= Math.min(2 * MANY, symmetry.period) ||
    isWhole(contour.pieces[first[0]].arc) ||
    // Any three sides of a rectangle lie a quarter turn apart.
    (lengthOf(contour, first) > wholeLength / 2 &&
      areEquallyLong(
        contour,
        first.filter((index) => !isCut(contour, index)),
      ))
  );
}

function bestRepeat(
  contour: Contour,
  patterns: Pattern[],
  wholeLength: number,
): Pattern | undefined {
  const repeats = patterns.filter((pattern) => isConvincingRepeat(contour, pattern, wholeLength));
  const most = Math.max(...repeats.map(gainOf));
  const score = (pattern: Pattern): number => {
    const { symmetry, orbits } = pattern;
    const copies = gridOf(contour, pattern, patterns).copies * copiesIn(orbits) ** 0.1;
    // A row is the simpler reading of an arc that is too flat to tell.
    return copies * gainOf(pattern) ** 0.3 * (symmetry.type === 'translation' ? 1.05 : 1);
  };
  return repeats
    .filter((pattern) => gainOf(pattern) >= most / 4)
    .map((pattern) => ({ pattern, score: score(pattern) }))
    .sort((a, b) => b.score - a.score)[0]?.pattern;
}

/**
 * The outermost symmetry of the explanation with the fewest base primitives. Many copies go before
 * fewer, unless the fewer repeat the many. `wholeLength` includes pieces that are already taken.
 */
function bestOf(contour: Contour, patterns: Pattern[], wholeLength: number): Pattern | undefined {
  const repeat = bestRepeat(contour, patterns, wholeLength);
  const pairs = patterns.filter(
    ({ orbits, symmetry }) => symmetry.period === 2 || copiesIn(orbits) < MANY,
  );
  const pair = bestPair(contour, pairs, wholeLength);
  if (!repeat) return pair;
  const members = new Set(membersOf(repeat));
  const repeatsIt = ({ orbits }: Pattern): boolean =>
    orbits
      .filter((orbit) => orbit.filter((index) => !members.has(index)).length >= orbit.length / 2)
      .flat()
      .filter((index) => members.has(index)).length >
    0.7 * members.size;
  const { symmetry: turn } = repeat;
  if (turn.type === 'rotation' && turn.order <= GRID_ORDER) {
    const rows = patterns.filter(
      (each) =>
        each.symmetry.type === 'translation' &&
        membersOf(each).filter((index) => members.has(index)).length >= ROW_SHARE * members.size,
    );
    const row = bestRepeat(contour, rows, wholeLength);
    if (row) return row;
  }
  const outer = patterns.filter((each) => gainOf(each) > gainOf(repeat) && repeatsIt(each));
  return bestRepeat(contour, outer, wholeLength) ?? (pair && repeatsIt(pair) ? pair : repeat);
}

/** The pattern of a mirror that is known roughly, if it holds for most of the contour. */
function expectedPattern(contour: Contour, rough: Symmetry): Pattern | undefined {
  const anchor = mostBy([...contour.pieces.keys()], (index) => contour.pieces[index].points.length);
  const order = [anchor, ...nearestFirst(contour, anchor).filter((index) => index !== anchor)];
  const motion = register(contour, order, rough.motion(), 'mirror');
  const pattern =
    motion && patternOf(contour, mirrorOf(motion, placeOf(contour.pieces[anchor].arc)));
  return pattern && lengthOf(contour, membersOf(pattern)) > EXPECTED_SHARE * lengthOf(contour)
    ? pattern
    : undefined;
}

/** The few best patterns, the best first. A `mirror` that is expected need not be read from similar pieces. */
export function* findPatterns(
  contour: Contour,
  wholeLength: number,
  mirror?: Symmetry,
): Generator<Pattern> {
  let patterns = findCandidates(contour)
    .map((symmetry) => patternOf(contour, symmetry))
    .filter(({ orbits }) => orbits.length > 0);
  const expected =
    mirror &&
    !bestRepeat(contour, patterns, wholeLength) &&
    expectedPattern(lenient(contour), mirror);
  if (expected) yield expected;
  for (let tried = 0; tried < MOST_TRIED; tried++) {
    const best = bestOf(contour, patterns, wholeLength);
    if (!best) return;
    yield { ...best, across: gridOf(contour, best, patterns).across };
    patterns = patterns.filter((pattern) => pattern !== best);
  }
}
