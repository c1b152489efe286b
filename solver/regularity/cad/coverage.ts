/** The share of a part's area that a partial symmetry maps onto the part. */
import { IDENTITY, movePoint, type Isometry } from '../../../shared/isometry.ts';
import { addScaled, basisAcross, dot, normalize, type Vector } from '../../../shared/vector.ts';
import { polylineOf } from '../../geometry/curves/space-curve.ts';
import { rangeAlong } from '../../math/ranges.ts';
import type { Matcher } from '../matching/matcher.ts';
import {
  ASYMMETRIC,
  HAS_IMAGE,
  IS_IMAGE,
  keptShare,
  SYMMETRIC,
  type Propagation,
} from './propagate.ts';

const SCAN_LINES = 101;
const SEGMENTS_A_TURN = 24;
/** The most coverage that a partial symmetry is given, since only a global one covers all. */
const MOST_PARTIAL = 0.9999;

/** The area of a plane face that lands outside its image, by scan lines. Holes that agree are left out. */
function lostArea(
  { part }: Matcher,
  { isometry, edges, images }: Propagation,
  face: number,
): number {
  const image = images[face];
  const [across, up] = basisAcross(part.faces[image].normal);
  // Askew, so that the lines do not run along a row of holes.
  const [u, v] = [normalize(addScaled(across, up, 0.37)), normalize(addScaled(up, across, -0.37))];
  const outlineOf = (
    index: number,
    move: Isometry,
    agrees: (edge: number) => boolean,
  ): Vector[][] =>
    part.faces[index].loops
      .filter((loop, at) => at === 0 || !loop.every(agrees))
      .flat()
      .flatMap((edge) => part.edges[edge].pieces)
      .map((piece) =>
        polylineOf(piece, SEGMENTS_A_TURN)
          .map((point) => movePoint(move, point))
          .map((point) => [dot(point, u), dot(point, v)]),
      );
  const ours = outlineOf(face, isometry, (edge) => (edges[edge] & HAS_IMAGE) > 0);
  const theirs = outlineOf(image, IDENTITY, (edge) => (edges[edge] & IS_IMAGE) > 0);
  const [low, high] = rangeAlong(ours.flat(), [0, 1]);
  const pitch = (high - low) / SCAN_LINES;
  const lines = Array.from({ length: SCAN_LINES }, (): [number, number][] => []);
  [ours, theirs].forEach((outline, side) => {
    for (const polyline of outline) {
      for (let at = 1; at < polyline.length; at++) {
        const [a, b] = [polyline[at - 1], polyline[at]];
        const [from, to] = [(a[1] - low) / pitch - 0.5, (b[1] - low) / pitch - 0.5];
        const end = Math.min(SCAN_LINES, Math.max(from, to));
        for (let line = Math.max(0, Math.ceil(Math.min(from, to))); line < end; line++) {
          lines[line].push([a[0] + ((b[0] - a[0]) * (line - from)) / (to - from), side]);
        }
      }
    }
  });
  let lost = 0;
  for (const crossings of lines) {
    const inside = [false, false];
    crossings
      .sort((a, b) => a[0] - b[0])
      .forEach(([x, side], at) => {
        if (inside[0] && !inside[1]) lost += (x - crossings[at - 1][0]) * pitch;
        inside[side] = !inside[side];
      });
  }
  return lost;
}

/**
 * A face that is symmetric but for an edge counts by its overlap with its image if it is plane, and
 * otherwise, or `byEdges`, by the share of its edges that is symmetric.
 */
export function coverageOf(matcher: Matcher, propagation: Propagation, byEdges: boolean): number {
  let covered = 0;
  matcher.part.faces.forEach(({ area, type }, face) => {
    const state = propagation.classes[face];
    if (state === ASYMMETRIC) return;
    if (state === SYMMETRIC) covered += area;
    else if (byEdges || type !== 'plane' || propagation.images[face] < 0) {
      covered += area * keptShare(matcher, propagation, face);
    } else covered += Math.max(0, area - lostArea(matcher, propagation, face));
  });
  return Math.min(MOST_PARTIAL, covered / matcher.part.area);
}
