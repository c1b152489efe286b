/** Grows rough symmetries over the faces, and keeps those that the faces bear out. */
import { limits } from '../../../shared/limits.ts';
import { AXES, dot, TURN } from '../../../shared/vector.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { ScanFace } from '../../topology/face.ts';
import {
  allowedGap,
  familiesOf,
  gapBetween,
  goesRound,
  imageOf,
  isKept,
  jitterOf,
  onOneAxis,
  onOneSurface,
  sameSize,
  type FaceIndex,
} from './congruent-faces.ts';
import { isFirm, settle, type Contact } from './contacts.ts';
import { orbitOf, placesOf, type Orbit } from './orbits.ts';
import { commonDirections, seedsOf, type Seed } from './seeds.ts';

/** A seed may miss the faces far from its own by this share of the part's size. */
const SEED_SLACK = 0.04;
/** Seeds grown for one family and kind of symmetry, and for the whole scan. */
const SEEDS_PER_FAMILY = 6;
const MOST_SEEDS = 250;
/** A seed that comes to nothing counts for this share of one, against `SEEDS_PER_FAMILY`. */
const FAILED_SEED = 0.25;
const MANY_FEATURES = 4;
/** A cube's face has 3 cos² = 1 with its diagonal. A normal within this of that, about a degree, counts too. */
const CORNER_SHARE = 0.05;
const MOST_FACES_GROWN = 200;
/** Copies fill at least this share of the places between them. */
export const LEAST_OCCUPANCY = 0.6;

export interface Pattern {
  shape: Symmetry;
  global: boolean;
  /** The orbit of each face that it maps onto another. */
  orbits: Map<ScanFace, Orbit>;
  /** The share of the faces' points that it maps onto a face. */
  share: number;
  /** How many separate features it repeats, up to `MANY_FEATURES`. */
  features: number;
  /** Whether it says more than that two faces are alike. One that does not is a mere shift. */
  telling: boolean;
}

/** The contacts between a face and its copy. For a row they include centroids, as surfaces may slide. */
function contactsOf({ type }: Symmetry, from: ScanFace, power: number, to: ScanFace): Contact[] {
  const allowed = allowedGap(from, to);
  const surfaces =
    from.points <= to.points
      ? { points: from.samples, power, surface: to.surface, allowed }
      : { points: to.samples, power: -power, surface: from.surface, allowed };
  if (type !== 'translation' || !sameSize(from, to)) return [surfaces];
  const centroids = AXES.map((normal) => ({
    points: [from.centroid],
    power,
    surface: makePlane(to.centroid, normal),
    allowed: 3 * jitterOf(from, to),
  }));
  return [surfaces, ...centroids];
}

function orbitsOf(faceIndex: FaceIndex, shape: Symmetry, slack = 0): Orbit[] {
  const taken = new Set<ScanFace>();
  const orbits: Orbit[] = [];
  for (const base of faceIndex.all) {
    if (taken.has(base)) continue;
    // A face that is its own copy has no others.
    if (imageOf(faceIndex, base, shape.motion(), slack)?.face === base) continue;
    const orbit = orbitOf(faceIndex, base, [shape], (face) => !taken.has(face), slack);
    if (orbit.members.length < 2 || orbit.folded) continue;
    for (const { face } of orbit.members) taken.add(face);
    orbits.push(orbit);
  }
  return orbits;
}

function contactsIn(shape: Symmetry, orbits: Orbit[]): Contact[] {
  return orbits.flatMap(({ members: [base, ...rest] }) =>
    rest.flatMap(({ face, copy }) => contactsOf(shape, base.face, copy[0], face)),
  );
}

export function isInformative({ members: [base, ...rest] }: Orbit): boolean {
  return rest.some(({ face }) => !onOneSurface(base.face, face));
}

/** How many of the copies are undamaged. */
export function intactIn({ members }: Orbit): number {
  const typical = members.toSorted((a, b) => a.face.points - b.face.points)[members.length >> 1];
  return members.filter(({ face, whole }) => whole && sameSize(typical.face, face)).length;
}

/** Whether an orbit is three faces of a cube's corner, which are copies about its diagonal only by chance. */
function isCorner({ order, direction }: Symmetry, { members: [{ face }] }: Orbit): boolean {
  if (order !== 3 || face.surface.type !== 'plane') return false;
  return Math.abs(3 * dot(face.surface.direction, direction) ** 2 - 1) < CORNER_SHARE;
}

function featuresIn(orbits: Orbit[]): number {
  const features: Orbit[] = [];
  for (const orbit of orbits) {
    const [{ face }] = orbit.members;
    const known = features.some(({ members }) =>
      members.some((each) => onOneAxis(each.face, face)),
    );
    if (!known && features.push(orbit) === MANY_FEATURES) break;
  }
  return features.length;
}

interface Support {
  copies: number;
  features: number;
  /** Whether it repeats holes, pins or balls. */
  round: boolean;
  /** Whether it keeps a curved face in place, as a bolt circle keeps its bore. */
  centred: boolean;
}

/**
 * Whether a pattern is more than chance. Any two holes make a mirror and a row, any three sides of a
 * square a quarter turn, and three holes at equal distances a rotation of some high order.
 */
function isTelling(
  { type: kind, order }: Symmetry,
  { copies, features, round, centred }: Support,
): boolean {
  if (kind === 'rotation')
    return copies > 3 || (copies === 3 && ((round && centred) || features > 1 || order === 3));
  if (kind === 'translation')
    return copies > 2 || features >= MANY_FEATURES || (features > 1 && round);
  return features > 1;
}

/** The pattern that a symmetry makes of the faces, taking the symmetry as exact. */
export function patternOf(faceIndex: FaceIndex, shape: Symmetry, global: boolean): Pattern {
  const found = orbitsOf(faceIndex, shape);
  const orbits = new Map(found.flatMap((orbit) => orbit.members.map(({ face }) => [face, orbit])));
  const motion = shape.motion();
  let [mapped, total, centred] = [0, 0, false];
  for (const face of faceIndex.all) {
    total += face.points;
    if (orbits.has(face) || imageOf(faceIndex, face, motion)) mapped += face.points;
    centred ||= face.surface.type !== 'plane' && !orbits.has(face) && isKept(face, motion);
  }
  const sound = found.filter(
    (orbit) =>
      isInformative(orbit) && orbit.members.length >= LEAST_OCCUPANCY * placesOf(orbit, [shape]),
  );
  const shown = sound.filter((orbit) => intactIn(orbit) > 1 && !isCorner(shape, orbit));
  // Two bosses on one axis lie on one cylinder, so only their ends show the mirror between them.
  const coaxial = found.some(
    (orbit) => goesRound(orbit.members[0].face) && !isInformative(orbit) && intactIn(orbit) > 1,
  );
  const features =
    featuresIn(shown) + Number(coaxial && shown.length > 0 && shape.type === 'mirror');
  const copies = Math.max(0, ...shown.map(intactIn));
  const round = shown.some(({ members }) => goesRound(members[0].face));
  const telling =
    shape.order === 2
      ? global && isFirm(shape, contactsIn(shape, sound), faceIndex.size)
      : global || isTelling(shape, { copies, features, round, centred });
  return { shape, global, orbits, share: mapped / total, features, telling };
}

/** Fits the seed to its own faces, then to ever more, ever more strictly. */
export function grow(faceIndex: FaceIndex, { shape: rough, pairs }: Seed): Symmetry | undefined {
  const { size, all } = faceIndex;
  const own = pairs.map(([from, to]) => contactsOf(rough, from, 1, to)[0]);
  const holds = (shape: Symmetry, margin: number): boolean =>
    pairs.every(
      ([from, to], at) => gapBetween(from, shape.motion(), to) <= margin * own[at].allowed,
    );
  let shape = settle(rough, own, size, [size, size, size]);
  const reach = SEED_SLACK * size + 3 * jitterOf(...pairs[0]);
  if (
    !holds(shape, 2) ||
    imageOf(faceIndex, pairs[0][0], shape.motion(), reach)?.face !== pairs[0][1]
  ) {
    return undefined;
  }
  const stride = Math.ceil(all.length / MOST_FACES_GROWN);
  const tried = all.filter((_, index) => index < 16 || index % stride === 0);
  for (const slack of [SEED_SLACK * size, (SEED_SLACK * size) / 16]) {
    const motion = shape.motion();
    const contacts = tried.flatMap((from) => {
      const match = imageOf(faceIndex, from, motion, slack);
      const slides = match?.face === from && shape.type === 'translation';
      return match?.whole && !slides ? contactsOf(shape, from, 1, match.face) : [];
    });
    const next = settle(shape, [...own, ...contacts], size, [slack / 2, slack / 8, slack / 32]);
    if (holds(next, 1.5)) shape = next;
  }
  if (shape.type === 'mirror') return shape;

  // Distant copies fix a step or an angle far better than neighbours do.
  const noise = pairs[0][0].slack;
  const contacts = contactsIn(shape, orbitsOf(faceIndex, shape, 4 * noise));
  shape = settle(shape, contacts, size, [2 * noise, noise, 0]);
  if (shape.type === 'translation') return shape;
  const order = Math.round(TURN / Math.abs(shape.angle));
  if (order < 3 || order > limits.rotationOrder) return undefined;
  const whole = shape.anchoredAt(pairs[0][0].centroid).withOrder(order);
  return settle(whole, contacts, size, [size, 4 * noise, noise, 0]);
}

/** Whether a pattern of the seed's kind already puts its faces together. */
function explains({ shape, orbits }: Pattern, seed: Seed): boolean {
  const orbit = orbits.get(seed.pairs[0][0]);
  return (
    shape.type === seed.shape.type &&
    orbit !== undefined &&
    seed.pairs.every(([, to]) => orbits.get(to) === orbit)
  );
}

/** Whether two bores are of a size that no other has, and so are one feature made twice. */
function standAlone([a, b]: [ScanFace, ScanFace], family: ScanFace[]): boolean {
  const sized = (other: ScanFace): boolean =>
    Math.abs(other.surface.radius - a.surface.radius) < allowedGap(a, other) / 2 &&
    Math.abs(other.points - a.points) < a.points / 4;
  return (
    goesRound(a) &&
    goesRound(b) &&
    !family.some((other) => other !== a && other !== b && sized(other))
  );
}

/** Finds patterns family by family. A family that one pattern covers is tried no further. */
export function findPatterns(faceIndex: FaceIndex): Pattern[] {
  const patterns: Pattern[] = [];
  const idle: Pattern[] = [];
  const common = commonDirections(faceIndex.all, 4);
  let grown = 0;
  for (const family of familiesOf(faceIndex)) {
    if (family.length < 2) break;
    const counts = { rotation: 0, translation: 0, mirror: 0 } as Record<string, number>;
    const complete = (): boolean =>
      patterns.some(({ orbits }) => {
        const orbit = orbits.get(family[0]);
        return orbit && family.length > 2 && family.every((face) => orbits.get(face) === orbit);
      });
    if (complete()) continue;
    for (const seed of seedsOf(family, common)) {
      const { type: kind } = seed.shape;
      if (grown === MOST_SEEDS) return patterns;
      if (
        counts[kind] >= SEEDS_PER_FAMILY ||
        [...patterns, ...idle].some((each) => explains(each, seed))
      )
        continue;
      if (onOneSurface(...seed.pairs[0])) continue;
      const shape = grow(faceIndex, seed);
      counts[kind] += FAILED_SEED;
      if (!shape) continue;
      grown++;
      const pattern = patternOf(faceIndex, shape, false);
      if (!pattern.orbits.has(seed.pairs[0][0])) continue;

      const twice = kind !== 'rotation' && standAlone(seed.pairs[0], family);
      if (!pattern.telling && !twice) {
        idle.push(pattern);
        continue;
      }
      counts[kind] += 1 - FAILED_SEED;
      patterns.push({ ...pattern, telling: true });
      if (complete()) break;
    }
  }
  return patterns;
}
