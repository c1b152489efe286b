/** Symmetries that may hold for some of a sheet's pieces, each from a pair of similar pieces. */
import type { Rotation, SymmetryGeometry } from '../../../shared/geometry.ts';
import {
  compose,
  invert,
  moveDirection,
  movePoint,
  reflectionIn,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../../shared/isometry.ts';
import { canonicalSense, distance, mean, normalize, subtract } from '../../../shared/vector.ts';
import type { Vector } from '../../../shared/vector.ts';
import { isWhole, type Arc } from '../../geometry/curves/arc.ts';
import { cosineBetween, sineBetween } from '../../segment/curves/joints.ts';
import { UP, mirrorOf, nearestFirst, register, turnOf, type Freedom } from './register.ts';
import { classesOf, placeOf, similar, type Sheet } from './contour.ts';

const MOST_CLASSES = 12;
const ANCHORS_A_CLASS = 3;
const NEAR_PARTNERS = 8;
/** A mirror or half turn may pair a piece with a far one. */
const MOST_PARTNERS = 16;
/** Radians by which the directions of true copies may seem to differ. */
const ROUGH_TURN = 0.3;
/** Radians squared: arcs that bend so little may seem to bend in opposite senses. */
const SLIGHT_BENDS = 0.02;
const HIGHEST_ORDER = 720;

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

function seedsOf(a: Arc, b: Arc, others: Arc[]): Seed[] {
  const [from, to] = [placeOf(a), placeOf(b)];
  const step = subtract(to, from);
  const shift: Seed = { motion: translationBy(step), freedom: 'shift' };
  const mirror: Seed = {
    motion: reflectionIn(mean([from, to]), normalize(step)),
    freedom: 'mirror',
  };
  if (isWhole(a)) {
    // A circle has no direction, so a third one, as far from the second, must give the turn.
    const turns = others
      .map((other) => subtract(placeOf(other), to))
      .filter((next) => Math.abs(Math.hypot(...next) / Math.hypot(...step) - 1) < 0.03)
      .map(([x, y]) => Math.atan2(step[0] * y - step[1] * x, step[0] * x + step[1] * y))
      .filter((turn) => Math.abs(turn) > 0.01);
    const rigid = turns.map((turn): Seed => ({
      motion: carrying(from, to, turn),
      freedom: 'rigid',
    }));
    return [shift, mirror, ...rigid];
  }
  const seeds: Seed[] = [];
  const [x, y] = moveDirection(mirror.motion, [a.tangentX, a.tangentY]);
  if (Math.abs(x * b.tangentY - y * b.tangentX) < ROUGH_TURN) seeds.push(mirror);
  for (const sense of [1, -1]) {
    if (sense * a.curvature * b.curvature * a.half * b.half < -SLIGHT_BENDS) continue;
    const turn = Math.atan2(sense * sineBetween(a, b), sense * cosineBetween(a, b));
    if (Math.abs(turn) < ROUGH_TURN) seeds.push(shift);
    seeds.push({ motion: carrying(from, to, turn), freedom: 'rigid' });
  }
  return seeds;
}

export function rotationOf(motion: Isometry, order: number): Rotation {
  const [cos, sin] = [1 - motion.linear[0], motion.linear[3]];
  const [x, y] = motion.offset;
  const square = cos * cos + sin * sin;
  const point = [(cos * x - sin * y) / square, (sin * x + cos * y) / square];
  return { type: 'rotation', point, order, angle: 360 / order };
}

/** Whether two motions move a piece alike, to within a share of its length. */
function agree(a: Isometry, b: Isometry, arc: Arc, share: number): boolean {
  const place = placeOf(arc);
  const turn = Math.max(...[0, 1, 3, 4].map((at) => Math.abs(a.linear[at] - b.linear[at])));
  return turn < share && distance(movePoint(a, place), movePoint(b, place)) < share * arc.half;
}

function spread<Item>(items: Item[], count: number): Item[] {
  if (items.length <= count) return items;
  return Array.from(
    { length: count },
    (_, at) => items[Math.floor(((at + 0.5) * items.length) / count)],
  );
}

function refine(
  sheet: Sheet,
  order: number[],
  { motion, freedom }: Seed,
): { motion: Isometry; symmetry?: SymmetryGeometry } | undefined {
  const origin = placeOf(sheet.pieces[order[0]].arc);
  const refined = register(sheet, order, motion, freedom);
  if (!refined) return undefined;
  if (freedom === 'mirror') {
    const { point, normal } = mirrorOf(refined, origin);
    return { motion: refined, symmetry: { type: 'mirror', point, normal: canonicalSense(normal) } };
  }
  const image = movePoint(refined, origin);
  if (freedom === 'shift') {
    const step = canonicalSense(subtract(image, origin));
    return { motion: refined, symmetry: { type: 'translation', step } };
  }
  const turn = turnOf(refined);
  const copies = Math.round((2 * Math.PI) / Math.abs(turn));
  const exact = (Math.sign(turn) * 2 * Math.PI) / copies;
  if (copies > HIGHEST_ORDER || Math.abs(exact - turn) > ROUGH_TURN / 4) return { motion: refined };
  const turned = register(sheet, order, carrying(origin, image, exact), 'shift');
  return { motion: refined, symmetry: turned && rotationOf(turned, copies) };
}

export function findCandidates(sheet: Sheet): SymmetryGeometry[] {
  const arcs = sheet.pieces.map(({ arc }) => arc);
  const known: Seed[] = [];
  const found: SymmetryGeometry[] = [];
  const anchors = classesOf(sheet)
    .slice(0, MOST_CLASSES)
    .flatMap((members) => spread(members, ANCHORS_A_CLASS));
  for (const anchor of anchors) {
    const arc = arcs[anchor];
    const order = [anchor, ...nearestFirst(sheet, anchor).filter((index) => index !== anchor)];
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
        const refined = refine(sheet, order, seed);
        if (!refined || isKnown(refined.motion, 0.003)) continue;
        const { motion, symmetry } = refined;
        known.push({ ...seed, motion }, { ...seed, motion: invert(motion) });
        if (symmetry) found.push(symmetry);
      }
    }
  }
  return found;
}
