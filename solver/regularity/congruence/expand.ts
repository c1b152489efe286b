/** Gao's expansion: from two congruent faces to the largest connected sets that one isometry relates. */
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import { distance } from '../../../shared/vector.ts';
import type { Matcher } from '../matching/matcher.ts';
import { refineIsometry } from '../matching/refine.ts';
import type { FaceClasses } from './face-classes.ts';

export interface Expansion {
  isometry: Isometry;
  /** Each face with its image, the seed first. */
  pairs: Map<number, number>;
  /** Whether the two sets grew into each other, which shows that they are cut from one symmetric area. */
  met: boolean;
}

/** A small seed fixes its isometry poorly, but a face may miss by at most this many times the seed's leeway. */
const MOST_LEEWAY = 20;

/**
 * Without `within`, the two sets stay disjoint and leave out faces that are their own image. With it,
 * only those faces are followed, wherever they land.
 */
export function expand(
  matcher: Matcher,
  classes: FaceClasses,
  seed: [number, number],
  start: Isometry,
  within?: Set<number>,
): Expansion {
  const { faces } = matcher.part;
  const frame = classes.frame(seed[0]);
  const pairs = new Map([seed]);
  const images = new Set([seed[1]]);
  const seen = new Set([seed[0]]);
  let isometry = start;
  let met = false;
  const imageOf = (face: number): number | undefined => {
    const away = distance(faces[face].middle, frame.middle) + faces[face].perimeter / 2;
    const leeway = Math.min(2 * frame.leewayAt(away), MOST_LEEWAY * frame.leewayAt(0));
    const near = matcher
      .facesAtImage(isometry, face, leeway)
      .filter((image) => classes.classOf[image] === classes.classOf[face]);
    const place = movePoint(isometry, faces[face].middle);
    near.sort((a, b) => distance(faces[a].middle, place) - distance(faces[b].middle, place));
    if (!within && near.length === 1 && near[0] === face) return undefined;
    const exact = near.find((image) => matcher.faceMaps(isometry, face, image));
    if (exact !== undefined) return exact;
    const rough = near.find((image) => matcher.faceMaps(isometry, face, image, leeway));
    if (rough === undefined) return undefined;
    const wider: [number, number][] = [[face, rough], ...pairs];
    const refined = refineIsometry(matcher, isometry, wider, leeway);
    if (!wider.every(([from, to]) => matcher.faceMaps(refined, from, to))) return undefined;
    isometry = refined;
    return rough;
  };
  for (const reached of pairs.keys()) {
    for (const face of faces[reached].neighbours) {
      if (seen.has(face) || (within && !within.has(face))) continue;
      seen.add(face);
      const image = imageOf(face);
      if (within && image === undefined) return { isometry, pairs, met };
      if (image === undefined || (!within && image === face)) continue;
      if (!within && (images.has(face) || pairs.has(image))) met = true;
      else {
        pairs.set(face, image);
        images.add(image);
      }
    }
  }
  return { isometry, pairs, met };
}
