/** Grows rough symmetries over the faces, and keeps those that the faces bear out. */
import { limits } from '../../../shared/limits.ts';
import { anchoredAt, makeShape, motionOf, type Shape } from '../../fit/shape.ts';
import { orbitOf, placesOf, type Orbit } from './orbits.ts';
import {
  familiesOf,
  gapBetween,
  goesRound,
  imageOf,
  jitterOf,
  onOneSurface,
  twins,
} from './patches.ts';
import type { Patch, Patches } from './patches.ts';
import { register, type Contact } from './register.ts';
import { commonDirections, seedsOf, type Seed } from './seeds.ts';

/** As a share of the size: how far a seed may miss faces far from its own. */
const SEED_SLACK = 0.04;
/** Seeds grown for one family and kind of symmetry, and for the whole scan. */
const SEEDS_PER_FAMILY = 6;
const MOST_SEEDS = 250;
const MOST_FACES_GROWN = 200;
/** Copies fill at least this share of the places between them. */
export const LEAST_OCCUPANCY = 0.6;

export interface Pattern {
  shape: Shape;
  global: boolean;
  /** By face, for those that it maps onto another. */
  orbits: Map<Patch, Orbit>;
  /** The share of the faces' points that it maps onto a face. */
  share: number;
  /** It says more than that two faces are alike. */
  telling: boolean;
}

function contactOf(from: Patch, power: number, to: Patch): Contact {
  const allowed = Math.sqrt(from.leeway + to.leeway);
  return from.points <= to.points
    ? { positions: from.stations, power, surface: to.surface, allowed }
    : { positions: to.stations, power: -power, surface: from.surface, allowed };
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

function contactsIn(orbits: Orbit[]): Contact[] {
  return orbits.flatMap(({ members: [base, ...rest] }) =>
    rest.map(({ patch, copy }) => contactOf(base.patch, copy[0], patch)),
  );
}

export function isInformative({ members: [base, ...rest] }: Orbit): boolean {
  return rest.some(({ patch }) => !onOneSurface(base.patch, patch));
}

/** Takes the symmetry as exact. */
export function patternOf(patches: Patches, shape: Shape, global: boolean): Pattern {
  const found = orbitsOf(patches, shape);
  const orbits = new Map(
    found.flatMap((orbit) => orbit.members.map(({ patch }) => [patch, orbit])),
  );
  const motion = motionOf(shape, 1);
  let [mapped, total] = [0, 0];
  for (const patch of patches.all) {
    total += patch.points;
    if (orbits.has(patch) || imageOf(patches, patch, motion)) mapped += patch.points;
  }
  const sound = found.filter(
    (orbit) =>
      isInformative(orbit) && orbit.members.length >= LEAST_OCCUPANCY * placesOf(orbit, [shape]),
  );
  const wholes = sound.map(({ members }) => members.filter(({ whole }) => whole).length);
  const pairs = sound.filter(({ members: [a, b] }) => b.whole && twins(a.patch, b.patch)).length;
  const halfTurn = shape.kind === 'rotation' && shape.order === 2;
  const telling = halfTurn
    ? global && register(shape, contactsIn(sound), patches.size, 0).firm
    : global || wholes.some((count) => count > 2) || (pairs > 1 && shape.kind !== 'rotation');
  return { shape, global, orbits, share: mapped / total, telling };
}

/** Fits the seed to its own faces, then to ever more, ever more strictly. */
function grow(patches: Patches, { shape: rough, pairs }: Seed): Shape | undefined {
  const { size, all } = patches;
  const own = pairs.map(([from, to]) => contactOf(from, 1, to));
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
      return match?.whole && !slides ? contactOf(from, 1, match.patch) : [];
    });
    const next = settle(shape, [...own, ...contacts], size, [slack / 2, slack / 8, slack / 32]);
    if (holds(next, 1.5)) shape = next;
  }
  if (shape.kind === 'mirror') return shape;

  // Distant copies fix a step or an angle far better than neighbours do.
  const noise = Math.sqrt(pairs[0][0].leeway);
  const contacts = contactsIn(orbitsOf(patches, shape, 4 * noise));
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

/** `known` are tried no further, and neither are families that one of them makes whole. */
export function findPatterns(patches: Patches, known: Pattern[] = []): Pattern[] {
  const patterns = [...known];
  const common = commonDirections(patches.all, 4);
  let grown = 0;
  for (const family of familiesOf(patches)) {
    if (family.length < 2) break;
    const counts = { rotation: 0, translation: 0, mirror: 0 } as Record<string, number>;
    const complete = (): boolean =>
      patterns.some(({ orbits, telling }) => {
        const orbit = orbits.get(family[0]);
        return (
          telling &&
          orbit &&
          family.length > 2 &&
          family.every((patch) => orbits.get(patch) === orbit)
        );
      });
    if (complete()) continue;
    for (const seed of seedsOf(family, common)) {
      const { kind } = seed.shape;
      if (grown === MOST_SEEDS) return patterns;
      if (counts[kind] >= SEEDS_PER_FAMILY || patterns.some((each) => explains(each, seed)))
        continue;
      if (onOneSurface(...seed.pairs[0])) continue;
      const shape = grow(patches, seed);
      counts[kind] += shape ? 1 : 1 / 4;
      if (!shape) continue;
      grown++;
      const pattern = patternOf(patches, shape, false);
      if (!pattern.orbits.has(seed.pairs[0][0])) continue;
      // Two bores of a size that no other face has are one feature, made twice.
      const twice = family.length === 2 && family.every(goesRound);
      patterns.push({ ...pattern, telling: pattern.telling || twice });
      if (complete()) break;
    }
  }
  return patterns;
}
