/** The symmetries to try for a pattern that the user has named, and their refinement on centroids. */

import type { Pattern } from '../../../shared/edits.ts';
import { movePoint } from '../../../shared/isometry.ts';
import {
  AXES,
  cross,
  DEGREE,
  distance,
  dot,
  norm,
  normalize,
  sine,
  subtract,
  turnBetween,
  UP,
  type Vector,
} from '../../../shared/vector.ts';
import { Registration } from '../../geometry/registration.ts';
import { motionTo, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { ScanFace } from '../../topology/face.ts';
import { headingOf } from './congruent-faces.ts';
import { mirrorBetween, rotationsBetween, translationBetween, type Feature } from './hypotheses.ts';

/** One symmetry, or the two translations of a grid. */
export type Repetition = Symmetry[];

/** A face, and the faces like it, the nearest first. */
export interface Anchor {
  face: ScanFace;
  others: ScanFace[];
}

/** The next copy in a pattern is among this many nearest like faces. */
const NEAREST = 10;
/** The sine of the least angle between the steps of a grid. */
const LEAST_GRID_SINE = 0.3;
/** A rotation by more than this can only be a half turn. */
const HALF_TURN = 150 * DEGREE;
/** Two links of one rotation are equally far apart before and after it, to within this share. */
const SAME_SPAN = 0.3;

/** A face as a feature. Segments may be drawn by hand, so its heading rules no symmetry out. */
function featureOf({ centroid }: ScanFace, heading?: Vector): Feature {
  return { place: centroid, heading, jitter: 0, play: 1 };
}

/** Rotations that carry the anchor to a near face, found from their headings or a second pair of faces. */
function rotationsFrom({ face, others }: Anchor, rest: Anchor[]): Symmetry[] {
  const { dimension } = face.surface;
  const between = (a: ScanFace, b: ScanFace): Vector => subtract(b.centroid, a.centroid);
  const seconds = [
    ...others.slice(0, 2 * NEAREST).map((from) => [from, face]),
    ...rest.flatMap((other) => other.others.slice(0, 3).map((to) => [other.face, to])),
  ];
  const guesses = others.slice(0, NEAREST).flatMap((image) => {
    const turning = (one: Vector, other: Vector): Symmetry[] =>
      rotationsBetween(
        featureOf(face, normalize(one)),
        featureOf(image, normalize(other)),
        dimension,
      );
    const [own, theirs] = [face, image].map(
      ({ surface }) => headingOf(surface) ?? (dimension === 2 ? AXES[0] : UP),
    );
    const paired = seconds.flatMap(([from, to]) => {
      const [before, after] = [between(face, from), between(image, to)];
      const carries = (guess: Symmetry): boolean =>
        distance(movePoint(guess.motion(), from.centroid), to.centroid) < SAME_SPAN * norm(before);
      return turning(before, after).filter(carries);
    });
    return [...paired, ...turning(own, theirs).filter(({ angle }) => Math.abs(angle) > HALF_TURN)];
  });
  return guesses.map((guess) => (Math.abs(guess.angle) > HALF_TURN ? guess.withOrder(2) : guess));
}

export function guessesFor(pattern: Pattern, anchors: Anchor[]): Repetition[] {
  return anchors.flatMap((anchor): Repetition[] => {
    const { face, others } = anchor;
    const read = (between: typeof mirrorBetween, faces: ScanFace[]): Symmetry[] =>
      faces.flatMap((other) => between(featureOf(face), featureOf(other), face.surface.dimension));
    if (pattern === 'mirror') return read(mirrorBetween, others).map((mirror) => [mirror]);
    if (pattern === 'rotation') {
      return rotationsFrom(anchor, anchors.filter((other) => other !== anchor).slice(0, 2)).map(
        (rotation) => [rotation],
      );
    }
    const rows = read(translationBetween, others.slice(0, NEAREST));
    if (pattern === 'row') return rows.map((row) => [row]);
    return rows.flatMap((first, at) =>
      rows
        .slice(at + 1)
        .flatMap((second) =>
          sine(normalize(first.step), normalize(second.step)) < LEAST_GRID_SINE
            ? []
            : [[first, second]],
        ),
    );
  });
}

/** The copy that comes nearest to carrying one place to another. */
export function copyBetween([first, second]: Repetition, from: Vector, to: Vector): number[] {
  const whole = (value: number): number => Math.round(value) || 0;
  if (first.type === 'mirror') return [1];
  if (first.type === 'rotation') {
    return [
      whole(turnBetween(first.offsetOf(from), first.offsetOf(to), first.direction) / first.angle),
    ];
  }
  const [offset, u] = [subtract(to, from), first.step];
  if (!second) return [whole(dot(offset, u) / dot(u, u))];
  const normal = cross(u, second.step);
  return [cross(offset, second.step), cross(u, offset)].map((part) =>
    whole(dot(part, normal) / dot(normal, normal)),
  );
}

/** Takes one step for each symmetry, so that the copies carry each link's places nearer to each other. */
export function refineOn(
  start: Repetition,
  links: { from: Vector; to: Vector; copy: number[] }[],
): Repetition {
  const size = links.reduce((most, { from, to }) => Math.max(most, distance(from, to)), 0) || 1;
  return start.reduce((repetition, symmetry, level) => {
    const registration = new Registration(symmetry, size);
    for (const { from, to, copy } of links) {
      registration.addPair(
        movePoint(motionTo(repetition, copy.with(level, 0)), from),
        to,
        1,
        copy[level],
      );
    }
    return repetition.with(level, registration.solve(1e-9));
  }, start);
}
