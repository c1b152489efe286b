/**
 * Li's conquering: from each edge that an isometry keeps, cross to the faces on either side and see
 * whether their surfaces follow. Edges are looked up by place, so no asymmetric area is a barrier.
 */
import type { Isometry } from '../../../shared/isometry.ts';
import { sumOf } from '../../math/statistics.ts';
import type { Matcher } from '../matching/matcher.ts';

export const ASYMMETRIC = 0;
export const BUT_FOR_AN_EDGE = 1;
export const SYMMETRIC = 2;

export const HAS_IMAGE = 1;
export const IS_IMAGE = 2;

/** What an isometry keeps. The last copy of an open pattern has no image, but counts because it is one. */
export interface Propagation {
  isometry: Isometry;
  /** Each face's class: `ASYMMETRIC`, `BUT_FOR_AN_EDGE` or `SYMMETRIC`. */
  classes: Uint8Array;
  /** The face on whose surface each lands, or -1. */
  images: Int32Array;
  /** 1 for a face that lands on its image whole. */
  whole: Uint8Array;
  /** The bits `HAS_IMAGE` and `IS_IMAGE`, for each edge. */
  edges: Uint8Array;
  /** The share of area that is symmetric, a face counting by the share of its edges that is. */
  score: number;
}

export function keptShare(
  { part }: Matcher,
  { edges }: Pick<Propagation, 'edges'>,
  face: number,
): number {
  const { edges: own, perimeter } = part.faces[face];
  return sumOf(own, (edge) => (edges[edge] ? part.edges[edge].length : 0)) / (perimeter || 1);
}

/** Finds the edges and faces that an isometry keeps. With `inPlace`, each must be its own image. */
export function propagate(matcher: Matcher, isometry: Isometry, inPlace = false): Propagation {
  const { faces, edges, area } = matcher.part;
  const kept = new Uint8Array(edges.length);
  const edgeImages = edges.map((_, edge) => {
    const found = matcher.edgeImages(isometry, edge);
    const images = inPlace ? found.filter((image) => image === edge) : found;
    for (const image of images) kept[image] |= IS_IMAGE;
    if (images.length > 0) kept[edge] |= HAS_IMAGE;
    return images;
  });
  const classes = new Uint8Array(faces.length);
  const images = new Int32Array(faces.length).fill(-1);
  const whole = new Uint8Array(faces.length);
  const shared = new Int32Array(faces.length);
  faces.forEach(({ edges: own }, face) => {
    const reached = own.length === 0 ? matcher.facesAtImage(isometry, face) : [];
    for (const edge of own) {
      for (const found of edgeImages[edge]) {
        for (const image of edges[found].faces) if (shared[image]++ === 0) reached.push(image);
      }
    }
    for (const image of reached.sort((a, b) => shared[b] - shared[a])) {
      if ((inPlace && image !== face) || !matcher.surfaceMaps(isometry, face, image)) continue;
      const all = shared[image] >= own.length && faces[image].edges.length === own.length;
      if (all ? !matcher.sameSide(isometry, face, image) : images[face] >= 0) continue;
      images[face] = image;
      whole[face] = Number(all);
      if (all) break;
    }
    for (const image of reached) shared[image] = 0;
    if (images[face] < 0) return;
    for (const marked of [face, images[face]]) {
      classes[marked] = Math.max(classes[marked], whole[face] ? SYMMETRIC : BUT_FOR_AN_EDGE);
    }
  });
  let symmetric = 0;
  classes.forEach((state, face) => {
    if (state === ASYMMETRIC) return;
    symmetric +=
      faces[face].area * (state === SYMMETRIC ? 1 : keptShare(matcher, { edges: kept }, face));
  });
  return { isometry, classes, images, whole, edges: kept, score: symmetric / area };
}
