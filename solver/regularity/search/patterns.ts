/** Grows rough symmetries over the faces, and keeps those that the faces bear out. */
import { limits } from '../../../shared/limits.ts';
import { dot } from '../../../shared/vector.ts';
import { anchoredAt, makeShape, motionOf, type Shape } from '../../geometry/shape.ts';
import { orbitOf, placesOf, type Orbit } from './orbits.ts';
import {
  familiesOf,
  gapBetween,
  goesRound,
  imageOf,
  isKept,
  jitterOf,
  onOneAxis,
  onOneSurface,
  twins,
} from './congruent-faces.ts';
import type { Patch, Patches } from './congruent-faces.ts';
import { register, type Contact } from '../../geometry/registration.ts';
import { commonDirections, seedsOf, type Seed } from './seeds.ts';
import { surfaceOf } from '../surfaces/surface.ts';

/** As a share of the size: how far a seed may miss faces far from its own. */
const SEED_SLACK = 0.04;
/** Seeds grown for one family and kind of symmetry, and for the whole scan. */
const SEEDS_PER_FAMILY = 6;
const MOST_SEEDS = 250;
/** What a seed that comes to nothing counts for. */
const FAILED_SEED = 0.25;
const MANY_FEATURES = 4;
/** In the squared cosine between a face's normal and the axis: about a degree. */
const CORNER_SHARE = 0.05;
const MOST_FACES_GROWN = 200;
/** Copies fill at least this share of the places between them. */
export const LEAST_OCCUPANCY = 0.6;

const COORDINATE_AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export interface Pattern {
  shape: Shape;
  global: boolean;
  /** By face, for those that it maps onto another. */
  orbits: Map<Patch, Orbit>;
  /** The share of the faces' points that it maps onto a face. */
  share: number;
  /** How many separate features it repeats, up to `MANY_FEATURES`. */
  features: number;
  /** It says more than that two faces are alike. One that does not is a mere shift. */
  telling: boolean;
}

/** Surfaces may leave a row's step free along them. The faces' centroids show it, if loosely. */
function contactsOf({ kind }: Shape, from: Patch, power: number, to: Patch): Contact[] {
  const allowed = Math.sqrt(from.leeway + to.leeway);
  const surfaces =
    from.points <= to.points
      ? { positions: from.stations, power, surface: to.surface, allowed }
      : { positions: to.stations, power: -power, surface: from.surface, allowed };
  if (kind !== 'translation' || !twins(from, to)) return [surfaces];
  const centroids = COORDINATE_AXES.map((normal) => ({
    positions: Float64Array.from(from.centroid),
    power,
    surface: surfaceOf({ type: 'plane', point: to.centroid, normal }),
    allowed: 3 * jitterOf(from, to),
  }));
  return [surfaces, ...centroids];
}

function settle(shape: Shape, contacts: Contact[], size: number, slacks: number[]): Shape {
  return slacks.reduce((current, slack) => register(current, contacts, size, slack).shape, shape);
}

function orbitsOf(patches: Patches, shape: Shape, slack = 0): Orbit[] {
  const taken = new Set<Patch>();
  const orbits: Orbit[] = [];
  for (const base of patches.all) {
    if (taken.has(base)) continue;
    // A face that is its own copy has no others.
    if (imageOf(patches, base, motionOf(shape, 1), slack)?.patch === base) continue;
    const orbit = orbitOf(patches, base, [shape], (patch) => !taken.has(patch), slack);
    if (orbit.members.length < 2 || orbit.folded) continue;
    for (const { patch } of orbit.members) taken.add(patch);
    orbits.push(orbit);
  }
  return orbits;
}

function contactsIn(shape: Shape, orbits: Orbit[]): Contact[] {
  return orbits.flatMap(({ members: [base, ...rest] }) =>
    rest.flatMap(({ patch, copy }) => contactsOf(shape, base.patch, copy[0], patch)),
  );
}

export function isInformative({ members: [base, ...rest] }: Orbit): boolean {
  return rest.some(({ patch }) => !onOneSurface(base.patch, patch));
}

/** How many of the copies are undamaged twins. */
export function twinsIn({ members }: Orbit): number {
  const typical = members.toSorted((a, b) => a.patch.points - b.patch.points)[members.length >> 1];
  return members.filter(({ patch, whole }) => whole && twins(typical.patch, patch)).length;
}

/** Three square faces of a cubical boss meet so by chance, not as copies about its diagonal. */
function isCorner({ order, direction }: Shape, { members: [{ patch }] }: Orbit): boolean {
  if (order !== 3 || patch.geometry.type !== 'plane') return false;
  return Math.abs(3 * dot(patch.geometry.normal, direction) ** 2 - 1) < CORNER_SHARE;
}

function featuresIn(orbits: Orbit[]): number {
  const features: Orbit[] = [];
  for (const orbit of orbits) {
    const [{ patch }] = orbit.members;
    const known = features.some(({ members }) =>
      members.some((each) => onOneAxis(each.patch, patch)),
    );
    if (!known && features.push(orbit) === MANY_FEATURES) break;
  }
  return features.length;
}

interface Support {
  copies: number;
  features: number;
  /** It repeats holes, pins or balls. */
  round: boolean;
  /** It keeps a curved face, as a bolt circle keeps its bore. */
  centred: boolean;
}

/**
 * Any two holes make a mirror and a row, any three sides of a square a quarter turn, and three holes
 * at equal distances a rotation of some high order.
 */
function isTelling({ kind, order }: Shape, { copies, features, round, centred }: Support): boolean {
  if (kind === 'rotation')
    return copies > 3 || (copies === 3 && ((round && centred) || features > 1 || order === 3));
  if (kind === 'translation')
    return copies > 2 || features >= MANY_FEATURES || (features > 1 && round);
  return features > 1;
}

/** Takes the symmetry as exact. */
export function patternOf(patches: Patches, shape: Shape, global: boolean): Pattern {
  const found = orbitsOf(patches, shape);
  const orbits = new Map(
    found.flatMap((orbit) => orbit.members.map(({ patch }) => [patch, orbit])),
  );
  const motion = motionOf(shape, 1);
  let [mapped, total, centred] = [0, 0, false];
  for (const patch of patches.all) {
    total += patch.points;
    if (orbits.has(patch) || imageOf(patches, patch, motion)) mapped += patch.points;
    centred ||= patch.geometry.type !== 'plane' && !orbits.has(patch) && isKept(patch, motion);
  }
  const sound = found.filter(
    (orbit) =>
      isInformative(orbit) && orbit.members.length >= LEAST_OCCUPANCY * placesOf(orbit, [shape]),
  );
  const shown = sound.filter((orbit) => twinsIn(orbit) > 1 && !isCorner(shape, orbit));
  // Two bosses on one axis lie on one cylinder, so only their ends show the mirror between them.
  const coaxial = found.some(
    (orbit) => goesRound(orbit.members[0].patch) && !isInformative(orbit) && twinsIn(orbit) > 1,
  );
  const features =
    featuresIn(shown) + Number(coaxial && shown.length > 0 && shape.kind === 'mirror');
  const copies = Math.max(0, ...shown.map(twinsIn));
  const round = shown.some(({ members }) => goesRound(members[0].patch));
  const telling =
    shape.order === 2
      ? global && register(shape, contactsIn(shape, sound), patches.size, 0).firm
      : global || isTelling(shape, { copies, features, round, centred });
  return { shape, global, orbits, share: mapped / total, features, telling };
}

/** Fits the seed to its own faces, then to ever more, ever more strictly. */
export function grow(patches: Patches, { shape: rough, pairs }: Seed): Shape | undefined {
  const { size, all } = patches;
  const own = pairs.map(([from, to]) => contactsOf(rough, from, 1, to)[0]);
  const holds = (shape: Shape, margin: number): boolean =>
    pairs.every(
      ([from, to], at) => gapBetween(from, motionOf(shape, 1), to) <= margin * own[at].allowed,
    );
  let shape = settle(rough, own, size, [size, size, size]);
  const reach = SEED_SLACK * size + 3 * jitterOf(...pairs[0]);
  if (
    !holds(shape, 2) ||
    imageOf(patches, pairs[0][0], motionOf(shape, 1), reach)?.patch !== pairs[0][1]
  ) {
    return undefined;
  }
  const stride = Math.ceil(all.length / MOST_FACES_GROWN);
  const tried = all.filter((_, index) => index < 16 || index % stride === 0);
  for (const slack of [SEED_SLACK * size, (SEED_SLACK * size) / 16]) {
    const motion = motionOf(shape, 1);
    const contacts = tried.flatMap((from) => {
      const match = imageOf(patches, from, motion, slack);
      const slides = match?.patch === from && shape.kind === 'translation';
      return match?.whole && !slides ? contactsOf(shape, from, 1, match.patch) : [];
    });
    const next = settle(shape, [...own, ...contacts], size, [slack / 2, slack / 8, slack / 32]);
    if (holds(next, 1.5)) shape = next;
  }
  if (shape.kind === 'mirror') return shape;

  // Distant copies fix a step or an angle far better than neighbours do.
  const noise = Math.sqrt(pairs[0][0].leeway);
  const contacts = contactsIn(shape, orbitsOf(patches, shape, 4 * noise));
  shape = settle(shape, contacts, size, [2 * noise, noise, 0]);
  if (shape.kind === 'translation') return shape;
  const order = Math.round((2 * Math.PI) / Math.abs(shape.angle));
  if (order < 3 || order > limits.rotationOrder) return undefined;
  const angle = (Math.sign(shape.angle) * 2 * Math.PI) / order;
  const whole = makeShape('rotation', { ...anchoredAt(shape, pairs[0][0].centroid), order, angle });
  return settle(whole, contacts, size, [size, 4 * noise, noise, 0]);
}

/** Whether a pattern of the seed's kind already puts its faces together. */
function explains({ shape, orbits }: Pattern, seed: Seed): boolean {
  const orbit = orbits.get(seed.pairs[0][0]);
  return (
    shape.kind === seed.shape.kind &&
    orbit !== undefined &&
    seed.pairs.every(([, to]) => orbits.get(to) === orbit)
  );
}

/** Two bores of a size that no other has are one feature, made twice. */
function standAlone([a, b]: [Patch, Patch], family: Patch[]): boolean {
  const sized = (other: Patch): boolean =>
    Math.abs(other.surface.radius - a.surface.radius) < Math.sqrt(a.leeway + other.leeway) / 2 &&
    Math.abs(other.points - a.points) < a.points / 4;
  return (
    goesRound(a) &&
    goesRound(b) &&
    !family.some((other) => other !== a && other !== b && sized(other))
  );
}

/** A family that one pattern makes whole is tried no further. */
export function findPatterns(patches: Patches): Pattern[] {
  const patterns: Pattern[] = [];
  const idle: Pattern[] = [];
  const common = commonDirections(patches.all, 4);
  let grown = 0;
  for (const family of familiesOf(patches)) {
    if (family.length < 2) break;
    const counts = { rotation: 0, translation: 0, mirror: 0 } as Record<string, number>;
    const complete = (): boolean =>
      patterns.some(({ orbits }) => {
        const orbit = orbits.get(family[0]);
        return orbit && family.length > 2 && family.every((patch) => orbits.get(patch) === orbit);
      });
    if (complete()) continue;
    for (const seed of seedsOf(family, common)) {
      const { kind } = seed.shape;
      if (grown === MOST_SEEDS) return patterns;
      if (
        counts[kind] >= SEEDS_PER_FAMILY ||
        [...patterns, ...idle].some((each) => explains(each, seed))
      )
        continue;
      if (onOneSurface(...seed.pairs[0])) continue;
      const shape = grow(patches, seed);
      counts[kind] += FAILED_SEED;
      if (!shape) continue;
      grown++;
      const pattern = patternOf(patches, shape, false);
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
