/** Which of a scan's congruent faces to read symmetries from: near neighbours, the nearest first. */
import { DEGREE, distance, sine, type Vector } from '../../../shared/vector.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { leastFew } from '../../math/statistics.ts';
import type { ScanFace } from '../../topology/face.ts';
import { headingOf } from './congruent-faces.ts';
import { mirrorBetween, rotationThrough, translationBetween, type Feature } from './hypotheses.ts';

/** In a large family, seeds start from this many faces, and each tries `NEIGHBOURS` of its neighbours. */
const ORIGINS = 3;
const NEIGHBOURS = 8;
/** Headings closer than this count as the same. */
const SAME_HEADING = Math.sin(2 * DEGREE);

export interface Seed {
  shape: Symmetry;
  /** The pairs of faces that it should map, each first onto its second. */
  pairs: [ScanFace, ScanFace][];
}

function featureOf({ centroid, surface, spread, points }: ScanFace): Feature {
  return {
    place: centroid,
    heading: headingOf(surface),
    jitter: spread / Math.sqrt(points),
    play: SAME_HEADING,
  };
}

/** The symmetries that carry each of these faces onto the next. */
function seedsThrough(faces: ScanFace[], read: (features: Feature[]) => Symmetry[]): Seed[] {
  const pairs = faces.slice(1).map((to, at): [ScanFace, ScanFace] => [faces[at], to]);
  return read(faces.map(featureOf)).map((shape) => ({ shape, pairs }));
}

export function translationSeed(a: ScanFace, b: ScanFace): Seed[] {
  return seedsThrough([a, b], ([from, to]) => translationBetween(from, to, 3));
}

/** A family's seeds: rotations, then rows, then mirrors. `common` holds the part's main directions. */
export function seedsOf(family: ScanFace[], common: Vector[]): Seed[] {
  const stride = family.length < 4 * ORIGINS ? 1 : Math.ceil(family.length / ORIGINS);
  const around = family
    .filter((_, index) => index % stride === 0)
    .map((origin) => ({
      origin,
      others: leastFew(
        family.filter((other) => other !== origin),
        (other) => distance(other.centroid, origin.centroid),
        NEIGHBOURS,
      ),
    }));
  // The nearest neighbours of every origin come first, in case one origin is out of place.
  const ranked = (
    make: (origin: ScanFace, other: ScanFace, nearer: ScanFace[]) => Seed[],
  ): Seed[] =>
    Array.from({ length: NEIGHBOURS }, (_, rank) =>
      around.flatMap(({ origin, others }) =>
        others[rank] ? make(origin, others[rank], others.slice(0, rank)) : [],
      ),
    ).flat();
  return [
    ...ranked((origin, one, nearer) =>
      nearer.flatMap((other) =>
        seedsThrough([one, origin, other], (features) => rotationThrough(features, 3, common)),
      ),
    ),
    ...ranked(translationSeed),
    ...ranked((a, b) => seedsThrough([a, b], ([from, to]) => mirrorBetween(from, to, 3))),
  ];
}

/** The headings of the largest faces, each once. */
export function commonDirections(faces: ScanFace[], most: number): Vector[] {
  const directions: Vector[] = [];
  for (const { surface } of faces) {
    const heading = headingOf(surface);
    if (!heading || directions.some((each) => sine(each, heading) < SAME_HEADING)) continue;
    if (directions.push(heading) === most) break;
  }
  return directions;
}
