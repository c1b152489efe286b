/** Pieces made ready for the question: does this motion carry that piece onto others? */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import type { Vector } from '../../../shared/vector.ts';
import { centerOf, isWhole, placeAt, type Arc } from '../../geometry/curves/arc.ts';
import { Outline } from '../../geometry/curves/outline.ts';
import { joinPieces, spacingOf, type Piece } from '../../segment/curves/pieces.ts';
import type { CurveScale } from '../../segment/curves/scale.ts';

export interface Contour {
  pieces: Piece[];
  scale: CurveScale;
  outline: Outline;
  /** For each end of a piece, the end that it meets, or -1. */
  partners: Int32Array;
  /** For each piece, a number that it shares with all that are joined to it. */
  chains: number[];
  /** For each piece, a few points on its curve. */
  probes: Vector[][];
}

export const PROBES = 6;
/** Copies whose rms distance is at most this many times the noise are alike, however many points they have. */
const ALIKE = 0.7;
/** The χ² that the fits of two true copies seldom differ by. */
const CHANCE = 20;
/** Pieces under this many times the noise long, and those of a freeform curve, may be split differently in true copies, and so differ more. */
export const SHORT_PIECE = 80;
const SHORT_CHANCE = 70;
/** A piece's ends are much less sure than its curve: they may be this share of its length off. */
const END_DOUBT = 0.1;

export function contourOf(pieces: Piece[], scale: CurveScale): Contour {
  const { arcs, partners } = joinPieces(pieces, scale);
  const sets = new DisjointSets(pieces.length);
  partners.forEach((partner, end) => partner >= 0 && sets.join(end >> 1, partner >> 1));
  const slacks = Array.from(partners, (partner, end) =>
    partner >= 0 ? 0 : 2 * END_DOUBT * arcs[end >> 1].half + 3 * spacingOf(pieces[end >> 1]),
  );
  const probes = arcs.map((arc) =>
    Array.from({ length: PROBES }, (_, probe) => {
      const { x, y } = placeAt(arc, arc.half * ((2 * probe + 1) / PROBES - 1));
      return [x, y];
    }),
  );
  return {
    pieces: pieces.map((piece, index) => ({ ...piece, arc: arcs[index] })),
    scale,
    outline: new Outline(arcs, slacks),
    partners,
    chains: pieces.map((_, index) => sets.find(index)),
    probes,
  };
}

/** The rms distance, in mm, that noise and form error explain between a piece and a true copy. */
export function allowance(
  { arc, points }: Piece,
  { noise, correlation, splines }: CurveScale,
): number {
  const chance =
    !isWhole(arc) && (splines || 2 * arc.half < SHORT_PIECE * noise) ? SHORT_CHANCE : CHANCE;
  const alike = correlation > 1 ? 2 * ALIKE : ALIKE;
  return noise * Math.sqrt(alike ** 2 + Math.min(6, (2 * chance * correlation) / points.length));
}

/** The piece on which most of a moved piece lands, or -1 if it does not lie on the outline. */
export function landing(contour: Contour, index: number, motion: Isometry): number {
  const { outline, probes, pieces, scale } = contour;
  const allowed = allowance(pieces[index], scale);
  const targets: number[] = [];
  let squares = 0;
  for (const probe of probes[index]) {
    const [x, y] = movePoint(motion, probe);
    const target = outline.nearest(x, y, Math.sqrt(PROBES) * allowed);
    squares += outline.distance ** 2;
    if (!(squares <= PROBES * allowed ** 2)) return -1;
    targets.push(target);
  }
  const votes = (target: number): number => targets.filter((each) => each === target).length;
  return targets.reduce((a, b) => (votes(b) > votes(a) ? b : a), targets[PROBES >> 1]);
}

/** The contour with twice the allowance, for the arcs along a freeform curve, which miss it most at their ends. */
export function lenient(contour: Contour): Contour {
  return { ...contour, scale: { ...contour.scale, noise: 2 * contour.scale.noise } };
}

/** A whole circle's centre, and otherwise the middle. */
export function placeOf(arc: Arc): Vector {
  return isWhole(arc) ? centerOf(arc) : [arc.x, arc.y];
}

/** Whether two arcs may be copies, going by their length and bend alone. */
export function similar(a: Arc, b: Arc): boolean {
  if (isWhole(a) !== isWhole(b)) return false;
  const ratio = Math.min(a.half, b.half) / Math.max(a.half, b.half);
  const bends = Math.abs(Math.abs(a.curvature) - Math.abs(b.curvature));
  if (isWhole(a)) return ratio > 0.9;
  return ratio > 0.65 && bends < 0.2 * Math.abs(a.curvature) + 0.2 / a.half;
}

/** Indices of similar pieces, the class with the most length first. */
export function classesOf({ pieces }: Contour): number[][] {
  const classes: number[][] = [];
  pieces.forEach(({ arc }, index) => {
    const own = classes.find(([leader]) => similar(pieces[leader].arc, arc));
    if (own) own.push(index);
    else classes.push([index]);
  });
  const weight = (members: number[]): number => members.length * pieces[members[0]].arc.half ** 0.5;
  return classes.sort((a, b) => weight(b) - weight(a));
}

export function lengthOf({ pieces }: Contour, indices: Iterable<number> = pieces.keys()): number {
  let length = 0;
  for (const index of indices) length += 2 * pieces[index].arc.half;
  return length;
}
