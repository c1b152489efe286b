/**
 * Gao accepts a match within half the least distance between a face's characteristic points, which keeps
 * it unambiguous, but would also equate holes of 6 and 7 mm. Under that ceiling we take the difference
 * that faces which are plainly meant to be alike really show.
 */
import { STEP_TOLERANCE } from '../../../shared/brep-analysis.ts';
import type { Part } from '../../topology/part.ts';
import { LENGTH_FACTOR } from '../matching/matcher.ts';
import { invariantsOf, kindOf } from './face-classes.ts';

/** A difference under this share of the ceiling is noise; a larger one is design. */
const NOISE_SHARE = 0.1;
/** The tolerance is this many times the difference: whole features differ more than their closest faces. */
const MARGIN = 2;
/** Each face is compared with this many others, in the order of their perimeters. */
const PARTNERS = 8;

export function automaticTolerance(part: Part): number {
  let tolerance = STEP_TOLERANCE;
  for (const kind of Map.groupBy(part.faces, kindOf).values()) {
    const faces = kind
      .toSorted((a, b) => a.perimeter - b.perimeter)
      .map((face) => ({ face, invariants: invariantsOf(part, face) }));
    faces.forEach(({ face, invariants }, at) => {
      if (face.edges.length === 0) return;
      // An edge's middle is a characteristic point, and so is a circle's centre.
      const ceiling =
        face.edges.reduce(
          (least, edge) =>
            Math.min(least, part.edges[edge].circle?.radius ?? part.edges[edge].length / 2),
          Infinity,
        ) / 2;
      for (const other of faces.slice(at + 1, at + 1 + PARTNERS)) {
        const difference = invariants.reduce((most, value, place) => {
          const line = place < face.edges.length && !part.edges[face.edges[0]].circle;
          return Math.max(
            most,
            Math.abs(value - other.invariants[place]) * (line ? LENGTH_FACTOR / 2 : 1),
          );
        }, 0);
        if (difference <= NOISE_SHARE * ceiling)
          tolerance = Math.max(tolerance, MARGIN * difference);
      }
    });
  }
  return Number(tolerance.toPrecision(2));
}
