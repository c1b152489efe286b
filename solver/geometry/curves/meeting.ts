/**
 * Where surfaces meet: the point that several share, and the branch of two surfaces' intersection that
 * follows a rough guide. Where they miss each other, the answer is the place between them.
 */
import {
  add,
  addScaled,
  basisAcross,
  cross,
  distance,
  dot,
  mean,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { LeastSquares } from '../../math/least-squares.ts';
import { mostBy, sumOf } from '../../math/statistics.ts';
import { distanceTo, type DistanceField } from '../surface.ts';
import { ontoContact, type Contact } from './contact.ts';

export interface Accuracy {
  /** The scan's noise, and how far a guide may lie from its curve, in mm. */
  noise: number;
  step: number;
}

/** A distance below this many mm is rounding. */
const ROUNDING = 1e-9;
/** A contact curve only settles what the surfaces leave open, so it weighs this little against them. */
const CONTACT_WEIGHT = 0.03;
/** A corner moves up to this many steps from its guide in order to come nearer to its surfaces by the noise. */
const CORNER_TRAVEL = 30;
/** How far a chord of a path may leave its curve, as a share of the noise and of its own length. */
export const SAG = 0.1;
const RELATIVE_SAG = 0.04;
/** It keeps a place between nearly parallel surfaces from running off to where they cross. */
const BETWEEN_DAMPING = 0.02;

export function gapAt(fields: DistanceField[], point: Vector): number {
  return fields.reduce((most, field) => Math.max(most, Math.abs(distanceTo(field, point))), 0);
}

/** The least-squares meeting of surfaces near a guide. `contacts` are those between the tangent ones. */
export function meetingPoint(
  fields: DistanceField[],
  contacts: Contact[],
  guide: Vector,
  { noise, step }: Accuracy,
): Vector {
  const rowsAt = (place: Vector): [Vector, number][] => [
    ...fields.map((field): [Vector, number] => {
      const { normal, distance } = field.project(place);
      return [normal, -distance];
    }),
    ...contacts.flatMap((contact) => {
      const { point, tangent } = ontoContact(contact, place);
      return basisAcross(tangent).map((across): [Vector, number] => [
        scale(across, CONTACT_WEIGHT),
        CONTACT_WEIGHT * dot(across, subtract(point, place)),
      ]);
    }),
  ];
  const costOf = (place: Vector, rows: [Vector, number][]): number =>
    Math.sqrt(sumOf(rows, ([, value]) => value * value)) +
    (noise * distance(place, guide)) / (CORNER_TRAVEL * step);
  let [point, rows] = [guide, rowsAt(guide)];
  let [best, least] = [point, costOf(point, rows)];
  // The damping falls, so that the well-determined directions are settled before the doubtful ones.
  for (let damping = 0.1; damping > 1e-12; damping /= 4) {
    const equations = new LeastSquares(3);
    for (const [row, value] of rows) equations.add(row, value);
    const move = [...equations.solve(damping)];
    if (!(norm(move) > ROUNDING / 100) && damping < 1e-6) break;
    point = add(point, move);
    rows = rowsAt(point);
    const cost = costOf(point, rows);
    if (cost < least + ROUNDING) [best, least] = [point, cost];
  }
  return best;
}

/** Newton's method onto both surfaces, within the plane across `along` if that is given. */
export function ontoBoth(
  [first, second]: DistanceField[],
  start: Vector,
  slack: number,
  along?: Vector,
): Vector | undefined {
  let point = start;
  for (let round = 0; round < 20; round++) {
    const [a, b] = [first.project(point), second.project(point)];
    const gap = Math.max(Math.abs(a.distance), Math.abs(b.distance));
    if (gap < Math.max(ROUNDING, round === 0 ? slack : 0)) return point;
    const tangent = cross(a.normal, b.normal);
    const held = along ?? tangent;
    const move = addScaled(
      scale(cross(b.normal, held), a.distance),
      cross(held, a.normal),
      b.distance,
    );
    point = addScaled(point, move, -1 / dot(tangent, held));
  }
  return undefined;
}

/** A place near `start` that lies between two surfaces, for those that do not meet there. */
function between([first, second]: DistanceField[], start: Vector): Vector {
  let point = start;
  for (let round = 0; round < 3; round++) {
    const [a, b] = [first.project(point), second.project(point)];
    // The damped least-squares step, as a sum of the two normals.
    const [own, cosine] = [1 + BETWEEN_DAMPING, dot(a.normal, b.normal)];
    const determinant = own * own - cosine * cosine;
    point = addScaled(
      addScaled(point, a.normal, (cosine * b.distance - own * a.distance) / determinant),
      b.normal,
      (cosine * a.distance - own * b.distance) / determinant,
    );
  }
  return point;
}

/** The few points of a guide between which it does not turn far. A closed one gets at least two. */
function waypoints(from: Vector, guide: Vector[], to: Vector, step: number): Vector[] {
  if (guide.length === 0) return [];
  const along = normalize(subtract(to, from));
  const aside = (index: number): number => norm(reject(subtract(guide[index], from), along));
  const farthest = mostBy([...guide.keys()], aside);
  const chord = distance(from, to);
  if (from === to && guide.length > 3 && aside(farthest) < 4 * step)
    return [1, 2, 3].map((quarter) => guide[Math.floor((quarter * guide.length) / 4)]);
  if (aside(farthest) < 1.5 * step + 0.15 * chord) return [];
  const point = guide[farthest];
  return [
    ...waypoints(from, guide.slice(0, farthest), point, step),
    point,
    ...waypoints(point, guide.slice(farthest + 1), to, step),
  ];
}

/** Leaves out each point at which a path doubles back. */
export function withoutHairpins(path: Vector[]): Vector[] {
  const kept = path.slice(0, 1);
  for (const point of path.slice(1)) {
    while (kept.length > 1 && point !== kept[kept.length - 2]) {
      const [before, last] = kept.slice(-2);
      if (dot(normalize(subtract(last, before)), normalize(subtract(point, last))) > -0.9) break;
      kept.pop();
    }
    kept.push(point);
  }
  return kept;
}

type Settle = (point: Vector, reach: number, along?: Vector) => Vector | undefined;

/** The path through the settled waypoints, halved until its chords are close to it. */
function follow(route: Vector[], settle: Settle, { noise, step }: Accuracy): Vector[] | undefined {
  const [from, to] = [route[0], route[route.length - 1]];
  const inner = route
    .slice(1, -1)
    .flatMap((point) => [settle(point, 6 * step)].filter((found) => found !== undefined));
  if (inner.length < (route.length - 2) / 2) return undefined;
  const anchors = withoutHairpins([from, ...inner, to]);
  const path = [from];
  const reach = (start: Vector, end: Vector, depth: number): boolean => {
    const [middle, chord] = [mean([start, end]), distance(start, end)];
    const point =
      chord < SAG * noise || depth > (noise > 2 * step ? 1 : 9)
        ? middle
        : settle(middle, 0.6 * chord + noise, subtract(end, start));
    if (!point) return false;
    const flat = distance(point, middle) <= Math.min(SAG * noise, RELATIVE_SAG * chord);
    // An S-shaped curve also passes through the middle of its chord.
    if (!flat || (depth === 0 && chord > step))
      return reach(start, point, depth + 1) && reach(point, end, depth + 1);
    path.push(end);
    return true;
  };
  return anchors.slice(1).every((end, index) => reach(anchors[index], end, 0)) ? path : undefined;
}

/**
 * The path that two surfaces share between two ends, along a guide. With no ends it is closed.
 * It is not `met` if the surfaces do not cross there, and then runs between them.
 */
export function meetingPath(
  fields: DistanceField[],
  guide: Vector[],
  ends: [Vector, Vector] | undefined,
  accuracy: Accuracy,
): { path: Vector[]; met: boolean } {
  const slack = Math.max(
    ROUNDING,
    ...(ends ?? []).map((end) => Math.min(1.5 * gapAt(fields, end), accuracy.noise)),
  );
  const exactly: Settle = (point, reach, along) => {
    const found = ontoBoth(fields, point, slack, along);
    return found && distance(found, point) <= reach ? found : undefined;
  };
  const pathBy = (settle: Settle, noise: number): Vector[] | undefined => {
    const from = ends?.[0] ?? settle(guide[0], 6 * accuracy.step);
    const to = ends?.[1] ?? from;
    return (
      from &&
      to &&
      follow([from, ...waypoints(from, guide, to, accuracy.step), to], settle, {
        ...accuracy,
        noise,
      })
    );
  };
  const path = pathBy(exactly, accuracy.noise);
  if (path) return { path, met: true };
  const loosely: Settle = (point, reach, along) => {
    // A short chord is kept as it is, since the ends themselves may lie off the middle surface.
    if (along && reach < accuracy.step) return point;
    const found = between(fields, point);

    return along ? addScaled(point, reject(subtract(found, point), normalize(along)), 1) : found;
  };
  // A path that is far from its surfaces need not be drawn finely.
  const apart = gapAt(fields, between(fields, guide[guide.length >> 1]));
  const noise = Math.max(accuracy.noise, apart, ...(ends ?? []).map((end) => gapAt(fields, end)));
  return { path: pathBy(loosely, 2 * noise)!, met: false };
}
