/** Symmetries that may hold for some of a contour's pieces, each from a pair of similar pieces. */
import {
  compose,
  invert,
  movePoint,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../../shared/isometry.ts';
import {
  canonicalSense,
  distance,
  subtract,
  to3D,
  TURN,
  UP,
  type Vector,
} from '../../../shared/vector.ts';
import {
  cosineBetween,
  isWhole,
  moveArc,
  sineBetween,
  type Arc,
} from '../../geometry/curves/arc.ts';
import { symmetryElementOf } from '../../geometry/symmetries/elements.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { evenly } from '../../math/sampling.ts';
import {
  mirrorBetween,
  rotationsBetween,
  rotationThrough,
  translationBetween,
  type Feature,
} from '../search/hypotheses.ts';
import { classesOf, placeOf, similar, type Contour } from './contour.ts';
import { mirrorOf, nearestFirst, register, turnOf, type Freedom } from './register.ts';

const MOST_CLASSES = 12;
const ANCHORS_A_CLASS = 3;
const NEAR_PARTNERS = 8;
/** At most this many partners are tried. They include far ones, which a mirror or half turn may pair. */
const MOST_PARTNERS = 16;
/** The directions of true copies may seem to differ by this many radians. */
const ROUGH_TURN = 0.3;
/** Two arcs may seem to bend in opposite senses if the product of their bends, in radians, is under this. */
const SLIGHT_BENDS = 0.02;
const HIGHEST_ORDER = 720;
const FREEDOMS = { mirror: 'mirror', translation: 'shift', rotation: 'rigid' } as const;

interface Seed {
  motion: Isometry;
  freedom: Freedom;
}

function carrying(from: Vector, to: Vector, turn: number): Isometry {
  return compose(rotationAbout(from, UP, turn), translationBy(subtract(to, from)));
}

function facesAlike(a: Arc, b: Arc): boolean {
  const bends = cosineBetween(a, b) * a.curvature * b.curvature * a.half * b.half;
  return !isWhole(a) && Math.abs(sineBetween(a, b)) < ROUGH_TURN && bends > -SLIGHT_BENDS;
}

function featureOf(arc: Arc): Feature {
  const heading = isWhole(arc) ? undefined : [arc.tangentX, arc.tangentY, 0];
  return { place: to3D(placeOf(arc)), heading, jitter: 0, play: ROUGH_TURN / 2 };
}

/** Rough motions from `a` to `b`. A circle has no heading, so one of the `others` gives a rotation's angle. */
function seedsOf(a: Arc, b: Arc, others: Arc[]): Seed[] {
  const [from, to] = [a, b].map(featureOf);
  const rotations = isWhole(a)
    ? others.flatMap((other) => rotationThrough([from, to, featureOf(other)], 2))
    : rotationsBetween(from, to, 2);
  const seeds = [
    ...mirrorBetween(from, to, 2),
    ...translationBetween(from, to, 2),
    ...rotations,
  ].map((symmetry): Seed => ({ motion: symmetry.motion(), freedom: FREEDOMS[symmetry.type] }));
  return seeds.filter(({ motion }) => isWhole(a) || facesAlike(moveArc(motion, a), b));
}

/** The rotation of this order that is nearest to a motion. */
export function rotationOf(motion: Isometry, order: number): Symmetry {
  return Symmetry.rotation(
    { point: symmetryElementOf(motion, [0, 0, 0]).point, direction: UP },
    order,
    2,
  );
}

/** Whether two motions move a piece alike, to within a share of its length. */
function agree(a: Isometry, b: Isometry, arc: Arc, share: number): boolean {
  const place = placeOf(arc);
  const turn = Math.max(...[0, 1, 3, 4].map((at) => Math.abs(a.linear[at] - b.linear[at])));
  return turn < share && distance(movePoint(a, place), movePoint(b, place)) < share * arc.half;
}

function refine(
  contour: Contour,
  order: number[],
  { motion, freedom }: Seed,
): { motion: Isometry; symmetry?: Symmetry } | undefined {
  const origin = placeOf(contour.pieces[order[0]].arc);
  const refined = register(contour, order, motion, freedom);
  if (!refined) return undefined;
  if (freedom === 'mirror') return { motion: refined, symmetry: mirrorOf(refined, origin) };
  const image = movePoint(refined, origin);
  if (freedom === 'shift') {
    const step = canonicalSense(subtract(image, origin));
    return { motion: refined, symmetry: Symmetry.translation(step, 2) };
  }
  const turn = turnOf(refined);
  const copies = Math.round(TURN / Math.abs(turn));
  const exact = (Math.sign(turn) * TURN) / copies;
  if (copies > HIGHEST_ORDER || Math.abs(exact - turn) > ROUGH_TURN / 4) return { motion: refined };
  const turned = register(contour, order, carrying(origin, image, exact), 'shift');
  return { motion: refined, symmetry: turned && rotationOf(turned, copies) };
}

export function findCandidates(contour: Contour): Symmetry[] {
  const arcs = contour.pieces.map(({ arc }) => arc);
  const known: Seed[] = [];
  const found: Symmetry[] = [];
  const anchors = classesOf(contour)
    .slice(0, MOST_CLASSES)
    .flatMap((members) => evenly(members, ANCHORS_A_CLASS));
  for (const anchor of anchors) {
    const arc = arcs[anchor];
    const order = [anchor, ...nearestFirst(contour, anchor).filter((index) => index !== anchor)];
    const alike = order.slice(1).filter((index) => similar(arc, arcs[index]));
    const others = alike.slice(0, 3 * MOST_PARTNERS).map((index) => arcs[index]);
    const nearest = alike.slice(0, alike.length <= MOST_PARTNERS ? MOST_PARTNERS : NEAR_PARTNERS);
    // The next copy in a row is seldom among the nearest, when a feature has several like pieces.
    const inRow = alike.filter((index) => facesAlike(arc, arcs[index])).slice(0, NEAR_PARTNERS);
    const partners = new Set([...inRow, ...nearest]);
    for (const partner of partners) {
      for (const seed of seedsOf(arc, arcs[partner], others)) {
        const isKnown = (motion: Isometry, share: number): boolean =>
          known.some(
            (each) => each.freedom === seed.freedom && agree(each.motion, motion, arc, share),
          );
        if (isKnown(seed.motion, 0.03) || (seed.freedom !== 'shift' && !nearest.includes(partner)))
          continue;
        const refined = refine(contour, order, seed);
        if (!refined || isKnown(refined.motion, 0.003)) continue;
        const { motion, symmetry } = refined;
        known.push({ ...seed, motion }, { ...seed, motion: invert(motion) });
        if (symmetry) found.push(symmetry);
      }
    }
  }
  return found;
}
