/** Rough symmetries, each read from two or three congruent faces. */
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  mean,
  norm,
  normalize,
  scale,
  subtract,
} from '../../../shared/vector.ts';
import type { Vector } from '../../../shared/vector.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { makeShape, type Shape } from '../../geometry/shape.ts';
import { jitterOf, type Patch } from './congruent-faces.ts';
import { headingOf } from '../surfaces/surface.ts';

/** Faces of a large family from which its neighbours are tried, and how many neighbours. */
const ORIGINS = 3;
const NEIGHBOURS = 8;
/** Headings closer than this count as the same. */
const SAME_HEADING = Math.sin(2 * DEGREE);

export interface Seed {
  shape: Shape;
  /** What it should map onto what. */
  pairs: [Patch, Patch][];
}

function turnBetween(a: Patch, b: Patch): number {
  const [one, other] = [headingOf(a.geometry), headingOf(b.geometry)];
  return one && other ? norm(cross(one, other)) : 0;
}

/** Headings that differ give the normal far more exactly than centroids do. */
function mirrorSeed(a: Patch, b: Patch): Seed[] {
  const across = normalize(subtract(b.centroid, a.centroid));
  const [one, other] = [headingOf(a.geometry), headingOf(b.geometry)];
  const doubt = 0.1 + (4 * jitterOf(a, b)) / distance(a.centroid, b.centroid);
  let direction = across;
  if (one && other) {
    const options =
      turnBetween(a, b) > 3 * SAME_HEADING
        ? [subtract(one, other), add(one, other)]
        : [one, addScaled(across, one, -dot(across, one))];
    const [best] = options
      .map(normalize)
      .sort((p, q) => Math.abs(dot(q, across)) - Math.abs(dot(p, across)));
    if (!(norm(cross(best, across)) < doubt)) return [];
    direction = best;
  }
  const point = mean([a.centroid, b.centroid]);
  return [{ shape: makeShape('mirror', { point, direction }), pairs: [[a, b]] }];
}

export function translationSeed(a: Patch, b: Patch): Seed[] {
  if (turnBetween(a, b) > 2 * SAME_HEADING) return [];
  const point = subtract(b.centroid, a.centroid);
  return [{ shape: makeShape('translation', { point }), pairs: [[a, b]] }];
}

/** The axis that best keeps the faces' headings at one angle to it, and their centroids level. */
function steadied(direction: Vector, faces: Patch[], common: Vector[]): Vector {
  const headings = faces.flatMap(({ geometry }) => [headingOf(geometry) ?? direction]);
  const doubt = 0.1 + (8 * jitterOf(faces[0], faces[1])) / sagOf(faces);
  const options = [headings[1], normalize(cross(headings[0], headings[2])), ...common];
  const steps = [0, 2].map((end) => subtract(faces[end].centroid, faces[1].centroid));
  const level = (axis: Vector): boolean =>
    norm(axis) > 0.5 &&
    norm(cross(axis, direction)) < Math.min(doubt, 0.95) &&
    steps.every(
      (step) => Math.abs(dot(step, axis)) < 4 * jitterOf(faces[0], faces[1]) + 0.03 * norm(step),
    ) &&
    headings.every(
      (each) =>
        Math.abs(Math.abs(dot(each, axis)) - Math.abs(dot(headings[1], axis))) < SAME_HEADING,
    );
  const turning = turnBetween(faces[0], faces[2]) > SAME_HEADING;
  return options.find((axis, at) => (at > 1 || turning === (at === 1)) && level(axis)) ?? direction;
}

function sagOf([a, b, c]: Patch[]): number {
  return distance(b.centroid, mean([a.centroid, c.centroid]));
}

/** Turns `a` onto `b` and `b` onto `c`. Its order is not known yet. */
function rotationSeed(faces: Patch[], common: Vector[]): Seed[] {
  const [a, b, c] = faces;
  const [first, second] = [subtract(b.centroid, a.centroid), subtract(c.centroid, b.centroid)];
  const jitter = jitterOf(a, b);
  if (Math.abs(norm(first) - norm(second)) > 4 * jitter + 0.03 * norm(first)) return [];
  const turn = turnBetween(a, b);
  if (Math.abs(turn - turnBetween(b, c)) > SAME_HEADING) return [];
  if (turn < SAME_HEADING / 2 && sagOf(faces) < jitter) return [];
  let direction = steadied(normalize(cross(first, second)), faces, common);
  const flat = (vector: Vector): Vector => addScaled(vector, direction, -dot(vector, direction));
  const signed = (p: Vector, q: Vector): number =>
    Math.atan2(dot(cross(p, q), direction), dot(flat(p), flat(q)));
  let angle = signed(first, second);
  const [one, other] = [a, b].map(({ geometry }) => flat(headingOf(geometry) ?? direction));
  if (norm(one) > 0.3) {
    // Headings have no sense, so they give the angle only to half a turn.
    const exact = signed(one, other);
    angle = exact + Math.PI * Math.round((angle - exact) / Math.PI);
  }
  if (angle < 0) [direction, angle] = [scale(direction, -1), -angle];
  if (!(angle > DEGREE / 2 && angle < 125 * DEGREE)) return [];
  const chord = scale(flat(add(first, second)), 1 / (2 * Math.cos(angle / 2)));
  const inward = normalize(cross(direction, chord));
  const point = addScaled(b.centroid, inward, norm(chord) / (2 * Math.sin(angle / 2)));
  const pairs: Seed['pairs'] = [
    [a, b],
    [b, c],
  ];
  return [{ shape: makeShape('rotation', { point, direction, angle }), pairs }];
}

/** `common` holds the part's main directions. Rotations come first, then rows, then mirrors. */
export function seedsOf(family: Patch[], common: Vector[]): Seed[] {
  const stride = family.length < 4 * ORIGINS ? 1 : Math.ceil(family.length / ORIGINS);
  const around = family
    .filter((_, index) => index % stride === 0)
    .map((origin) => ({
      origin,
      others: family
        .filter((other) => other !== origin)
        .map((other) => ({ other, apart: distance(other.centroid, origin.centroid) }))
        .sort((p, q) => p.apart - q.apart)
        .slice(0, NEIGHBOURS)
        .map(({ other }) => other),
    }));
  // The nearest neighbours of every origin come first, in case one origin is out of place.
  const ranked = (make: (origin: Patch, other: Patch, nearer: Patch[]) => Seed[]): Seed[] =>
    Array.from({ length: NEIGHBOURS }, (_, rank) =>
      around.flatMap(({ origin, others }) =>
        others[rank] ? make(origin, others[rank], others.slice(0, rank)) : [],
      ),
    ).flat();
  return [
    ...ranked((origin, one, nearer) =>
      nearer.flatMap((other) => rotationSeed([one, origin, other], common)),
    ),
    ...ranked(translationSeed),
    ...ranked(mirrorSeed),
  ];
}

/** The headings of the largest faces, each once. */
export function commonDirections(patches: Patch[], most: number): Vector[] {
  const directions: Vector[] = [];
  for (const { geometry } of patches) {
    const heading = headingOf(geometry);
    if (!heading || directions.some((each) => norm(cross(each, heading)) < SAME_HEADING)) continue;
    if (directions.push(heading) === most) break;
  }
  return directions;
}
