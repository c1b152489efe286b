/** Tells whether two faces of a scan are congruent, and which face an isometry maps one onto. */
import { IDENTITY, invert, movePoint, type Isometry } from '../../../shared/isometry.ts';
import {
  distance,
  norm,
  normalize,
  pack,
  reject,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import type { Shape } from '../../geometry/shape.ts';
import { distanceTo, type Surface } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import { mostBy, sumOf } from '../../math/statistics.ts';
import type { Segmentation } from '../../segment/segmentation.ts';
import type { ScanFace } from '../../topology/face.ts';

/** With more faces of one type than this, only the nearest few are compared. */
const FEW_FACES = 48;
const NEAREST = 8;
/** Faces of one size differ by at most these shares, beyond what sampling explains. */
const RADIUS_SHARE = 0.12;
const SPREAD_SHARE = 0.12;
const SIZE_SHARE = 0.015;
/** A damaged copy keeps at least this share of the spread. */
const LEAST_REMAINS = 0.3;

export interface FaceIndex {
  /** The scan's genuine faces, the largest first. */
  all: ScanFace[];
  /** How far the faces reach from the middle of the scan. */
  size: number;
  /** The scan's usual form error. */
  form: number;
  /** The faces of this face's type that may lie at `point`. */
  near(face: ScanFace, point: Vector): ScanFace[];
}

export interface Match {
  face: ScanFace;
  /** The rms distance between the two surfaces. */
  gap: number;
  allowed: number;
  /** Whether the two cover the same area, so that neither is damaged. */
  whole: boolean;
}

function finderOf(all: ScanFace[]): FaceIndex['near'] {
  const finders = new Map(
    [...Map.groupBy(all, ({ surface }) => surface.type)].map(([type, alike]) => {
      if (alike.length <= FEW_FACES) return [type, () => alike];
      const tree = new PointTree(pack(alike.map(({ centroid }) => centroid)));
      const find = (point: Vector): ScanFace[] =>
        Array.from(tree.around(point, NEAREST).indices, (index) => alike[index]);
      return [type, find];
    }),
  );
  return (face, point) => finders.get(face.surface.type)?.(point) ?? [];
}

export function indexFaces({ faces, radius, form }: Segmentation): FaceIndex {
  const all = faces.filter(({ genuine }) => genuine).sort((a, b) => b.points - a.points);
  return { all, size: radius, form, near: finderOf(all) };
}

/** A normal or an axis; a sphere has neither. */
export function headingOf({ locus, direction }: Shape): Vector | undefined {
  return locus === 'centre' ? undefined : direction;
}

/** The rms distance between the surfaces of two true copies that noise and form error explain. */
export function allowedGap(a: ScanFace, b: ScanFace): number {
  return Math.sqrt(a.slack ** 2 + b.slack ** 2);
}

/** How far sampling alone moves the centroids of two faces apart. */
export function jitterOf(a: ScanFace, b: ScanFace): number {
  return Math.sqrt(a.spread ** 2 / a.points + b.spread ** 2 / b.points);
}

/** Whether two faces curve alike. The radius of a shallow face is known only as well as its sag. */
function curveAlike(a: ScanFace, b: ScanFace): boolean {
  const [one, other] = [a.surface, b.surface];
  if (!one.hasRadius) return Math.abs(Math.sin(one.angle) - Math.sin(other.angle)) < RADIUS_SHARE;
  const bend = Math.abs(1 / one.radius - 1 / other.radius);
  const sag = (4 * allowedGap(a, b)) / Math.min(a.spread, b.spread) ** 2;
  return bend < RADIUS_SHARE / one.radius + sag;
}

function congruent(a: ScanFace, b: ScanFace): boolean {
  return (
    a.surface.type === b.surface.type &&
    Math.abs(a.spread - b.spread) < SPREAD_SHARE * a.spread + 1.5 * jitterOf(a, b) &&
    curveAlike(a, b)
  );
}

/** Whether a face's points surround its axis or centre, as a hole's, pin's or ball's do. */
export function goesRound({ surface, centroid, spread }: ScanFace): boolean {
  const radius = surface.hasRadius ? surface.radius : spread;
  return !surface.isFlat && Math.abs(distanceTo(surface, centroid)) > 0.5 * radius;
}

/** Whether faces are surely congruent. Except for holes and pins, they must match as sampling allows. */
export function sameSize(a: ScanFace, b: ScanFace): boolean {
  if (goesRound(a) && goesRound(b)) return congruent(a, b);
  return (
    Math.abs(a.spread - b.spread) < SIZE_SHARE * a.spread + 1.5 * jitterOf(a, b) &&
    Math.abs(a.points - b.points) < 5 * SIZE_SHARE * a.points + 4 * Math.sqrt(a.points + b.points)
  );
}

/** Whether two faces lie along one axis, as a hole, its countersink and its floor do. */
export function onOneAxis(a: ScanFace, b: ScanFace): boolean {
  const offset = subtract(a.centroid, b.centroid);
  return [a, b].some((face) => {
    const heading = goesRound(face) ? headingOf(face.surface) : undefined;
    return heading && norm(reject(offset, heading)) < face.spread / 2;
  });
}

/** The rms distance of moved points from a surface. */
export function gapAfter(motion: Isometry, points: Vector[], surface: Surface): number {
  let squares = 0;
  for (const point of points) squares += distanceTo(surface, movePoint(motion, point)) ** 2;
  return Math.sqrt(squares / points.length);
}

/** The rms distance between a moved face and another, measured from the smaller to the larger one's surface. */
export function gapBetween(from: ScanFace, motion: Isometry, to: ScanFace): number {
  return from.points <= to.points
    ? gapAfter(motion, from.samples, to.surface)
    : gapAfter(invert(motion), to.samples, from.surface);
}

/** Whether the face's surface, if not its outline, stays where it is. */
export function isKept(face: ScanFace, motion: Isometry): boolean {
  return gapAfter(motion, face.samples, face.surface) < 2 * allowedGap(face, face);
}

/** The rms distance of a face from its longest line. A narrow face's surface is unreliable beyond that. */
function widthOf({ samples, centroid }: ScanFace): number {
  const offsets = samples.map((sample) => subtract(sample, centroid));
  const longest = normalize(mostBy(offsets, norm));
  return Math.sqrt(sumOf(offsets, (offset) => norm(reject(offset, longest)) ** 2) / offsets.length);
}

/** Whether two faces are pieces of one surface, which say nothing about a symmetry that swaps them. */
export function onOneSurface(a: ScanFace, b: ScanFace): boolean {
  const [small, large] = a.points < b.points ? [a, b] : [b, a];
  const reach = 1 + distance(a.centroid, b.centroid) / widthOf(large);
  const limit = Math.min(reach * allowedGap(a, b), 0.2 * large.spread);
  return gapAfter(IDENTITY, small.samples, large.surface) < limit;
}

/** The face that `motion` maps this one onto, give or take `slack` millimetres. */
export function imageOf(
  faceIndex: FaceIndex,
  from: ScanFace,
  motion: Isometry,
  slack = 0,
): Match | undefined {
  const landing = movePoint(motion, from.centroid);
  let best: Match | undefined;
  let least = Infinity;
  for (const face of faceIndex.near(from, landing)) {
    const { centroid, spread } = face;
    const apart = distance(centroid, landing);
    const [narrow, wide] = [Math.min(spread, from.spread), Math.max(spread, from.spread)];
    if (apart > wide + slack || apart > least || narrow < LEAST_REMAINS * wide) continue;
    if (!curveAlike(from, face)) continue;
    const gap = gapBetween(from, motion, face);
    const allowed = allowedGap(from, face);
    const cost = apart + 2 * gap + (wide - narrow);
    if (gap > allowed + slack || cost > least) continue;
    const centred = apart < SPREAD_SHARE * wide + 3 * jitterOf(from, face) + slack;
    best = { face, gap, allowed, whole: centred && congruent(from, face) };
    least = cost;
  }
  return best;
}

/** Faces of one size and shape, the most numerous first. */
export function familiesOf({ all }: FaceIndex): ScanFace[][] {
  const families: ScanFace[][] = [];
  for (const face of all) {
    const family = families.find((members) => congruent(members[members.length >> 1], face));
    if (family) family.push(face);
    else families.push([face]);
  }
  return families.sort((a, b) => b.length - a.length);
}
