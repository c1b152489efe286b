/** A scan's faces, reduced to what tells whether an isometry maps one onto another. */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import {
  IDENTITY,
  invert,
  movePoint,
  movePrimitive,
  translationBy,
} from '../../../shared/isometry.ts';
import type { Isometry } from '../../../shared/isometry.ts';
import {
  add,
  distance,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { thinned, type Segments } from '../../scan/points/segments.ts';
import { PointTree } from '../../math/point-tree.ts';
import {
  FORM_ALLOWANCE,
  chanceLimit,
  precisionsOf,
  usualForm,
  type ScanQuality,
} from '../../scan/points/form-error.ts';
import { gapTo, headingOf, projectOnto, surfaceOf, type Surface } from '../surfaces/surface.ts';

const STATIONS = 12;
/** More than any primitive has unknowns. */
const FEWEST_POINTS = 8;
/** With more faces of one type than this, only the nearest few are compared. */
const FEW_FACES = 48;
const NEAREST = 8;
/** Faces of one size differ by at most these shares, beyond what sampling explains. */
const RADIUS_SHARE = 0.12;
const SPREAD_SHARE = 0.12;
const TWIN_SHARE = 0.015;
/** A damaged copy keeps at least this share of the spread. */
const LEAST_REMAINS = 0.3;

export interface Patch {
  label: number;
  geometry: PrimitiveGeometry;
  surface: Surface;
  points: number;
  centroid: Vector;
  spread: number;
  /** A few points of the fitted surface, spread over the face. */
  stations: Float64Array;
  /** The rms distance of its points from the surface, or the noise if that is more. */
  scatter: number;
  /** The square of how far the fitted surface may lie from the true one. */
  leeway: number;
}

export interface Patches {
  /** The largest first. */
  all: Patch[];
  /** How far the faces reach from the middle of the scan. */
  size: number;
  /** The scan's usual form error. */
  form: number;
  /** Those of the patch's type that may lie at `point`. */
  near(patch: Patch, point: Vector): Patch[];
}

export interface Match {
  patch: Patch;
  /** The rms distance between the two surfaces. */
  gap: number;
  allowed: number;
  /** The two cover the same area, so neither is damaged. */
  whole: boolean;
}

function finderOf(all: Patch[]): Patches['near'] {
  const finders = new Map(
    [...Map.groupBy(all, ({ geometry }) => geometry.type)].map(([type, patches]) => {
      if (patches.length <= FEW_FACES) return [type, () => patches];
      const tree = new PointTree(Float64Array.from(patches.flatMap(({ centroid }) => centroid)));
      const indices = new Int32Array(NEAREST);
      const squares = new Float64Array(NEAREST);
      const find = ([x, y, z]: Vector): Patch[] => {
        tree.nearestFew(x, y, z, indices, squares);
        return Array.from(indices, (index) => patches[index]);
      };
      return [type, find];
    }),
  );
  return (patch, point) => finders.get(patch.geometry.type)?.(point) ?? [];
}

export function patchesOf(
  segments: Segments,
  faces: { label: number; geometry: PrimitiveGeometry }[],
  quality: ScanQuality,
): Patches {
  const { origin, byLabel } = segments;
  const toLocal = translationBy(scale(origin, -1));
  const present = faces.flatMap(({ label, geometry }) => {
    const segment = byLabel.get(label);
    return segment && segment.pointCount >= FEWEST_POINTS
      ? { label, segment, world: geometry, geometry: movePrimitive(toLocal, geometry) }
      : [];
  });
  const size = present.reduce(
    (most, { segment }) => Math.max(most, Math.hypot(...segment.centroid, segment.spread)),
    0,
  );
  const precisions = precisionsOf(present, quality, size);
  const all = present.map(({ label, segment, world }, index): Patch => {
    const { scatter, form } = precisions[index];
    const surface = surfaceOf(world);
    const sample = thinned(segment.positions, STATIONS).map((value, at) => value + origin[at % 3]);
    return {
      label,
      geometry: world,
      surface,
      points: segment.pointCount,
      centroid: add(segment.centroid, origin),
      spread: segment.spread,
      stations: projectOnto(surface, sample),
      scatter: Math.max(scatter, quality.noise),
      leeway: (chanceLimit(7) * scatter ** 2) / segment.pointCount + (FORM_ALLOWANCE * form) ** 2,
    };
  });
  all.sort((a, b) => b.points - a.points);
  const form = usualForm(
    precisions.map(({ shown }, at) => ({ form: shown, points: present[at].segment.pointCount })),
  );
  return { all, size, form, near: finderOf(all) };
}

/** How far sampling alone moves the centroids of two faces apart. */
export function jitterOf(a: Patch, b: Patch): number {
  return Math.sqrt(a.spread ** 2 / a.points + b.spread ** 2 / b.points);
}

/** The radius of a shallow face is known only as well as its sag. */
function curveAlike(a: Patch, b: Patch): boolean {
  const [one, other] = [a.surface, b.surface];
  if (a.geometry.type === 'cone') return Math.abs(one.sin - other.sin) < RADIUS_SHARE;
  if (a.geometry.type === 'plane') return true;
  const bend = Math.abs(1 / one.radius - 1 / other.radius);
  const sag = (4 * Math.sqrt(a.leeway + b.leeway)) / Math.min(a.spread, b.spread) ** 2;
  return bend < RADIUS_SHARE / one.radius + sag;
}

export function congruent(a: Patch, b: Patch): boolean {
  return (
    a.geometry.type === b.geometry.type &&
    Math.abs(a.spread - b.spread) < SPREAD_SHARE * a.spread + 1.5 * jitterOf(a, b) &&
    curveAlike(a, b)
  );
}

/** A hole, pin or ball, rather than a fillet or a flat: its points surround its axis or centre. */
export function goesRound({ geometry, surface, centroid: [x, y, z], spread }: Patch): boolean {
  return (
    geometry.type !== 'plane' &&
    Math.abs(gapTo(surface, x, y, z)) > 0.5 * (surface.radius || spread)
  );
}

/** Congruent beyond doubt. But for holes and pins, that is as closely as sampling allows. */
export function twins(a: Patch, b: Patch): boolean {
  if (goesRound(a) && goesRound(b)) return congruent(a, b);
  return (
    Math.abs(a.spread - b.spread) < TWIN_SHARE * a.spread + 1.5 * jitterOf(a, b) &&
    Math.abs(a.points - b.points) < 5 * TWIN_SHARE * a.points + 4 * Math.sqrt(a.points + b.points)
  );
}

/** Such as a hole, its countersink and its floor. */
export function onOneAxis(a: Patch, b: Patch): boolean {
  const offset = subtract(a.centroid, b.centroid);
  return [a, b].some((patch) => {
    const heading = goesRound(patch) ? headingOf(patch.geometry) : undefined;
    return heading && norm(reject(offset, heading)) < patch.spread / 2;
  });
}

/** The rms distance of moved points from a surface. */
export function gapAfter(
  { linear: m, offset }: Isometry,
  positions: Float64Array,
  surface: Surface,
): number {
  let squares = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    const gap = gapTo(
      surface,
      m[0] * x + m[1] * y + m[2] * z + offset[0],
      m[3] * x + m[4] * y + m[5] * z + offset[1],
      m[6] * x + m[7] * y + m[8] * z + offset[2],
    );
    squares += gap * gap;
  }
  return Math.sqrt((3 * squares) / positions.length);
}

/** The smaller face is measured against the larger, whose surface is known over more of it. */
export function gapBetween(from: Patch, motion: Isometry, to: Patch): number {
  return from.points <= to.points
    ? gapAfter(motion, from.stations, to.surface)
    : gapAfter(invert(motion), to.stations, from.surface);
}

/** Whether the face's surface, if not its outline, stays where it is. */
export function isKept(patch: Patch, motion: Isometry): boolean {
  return gapAfter(motion, patch.stations, patch.surface) < 2 * Math.sqrt(2 * patch.leeway);
}

/** The rms distance of a face from its longest line. A narrow face's surface strays soon beyond it. */
function widthOf({ stations, centroid }: Patch): number {
  const offsets = Array.from({ length: stations.length / 3 }, (_, at) =>
    subtract(vectorAt(stations, at), centroid),
  );
  const longest = normalize(offsets.reduce((a, b) => (norm(b) > norm(a) ? b : a)));
  return (
    Math.hypot(...offsets.map((offset) => norm(reject(offset, longest)))) /
    Math.sqrt(offsets.length)
  );
}

/** Two pieces of one surface say nothing about a symmetry that swaps them. */
export function onOneSurface(a: Patch, b: Patch): boolean {
  const [small, large] = a.points < b.points ? [a, b] : [b, a];
  const reach = 1 + distance(a.centroid, b.centroid) / widthOf(large);
  const limit = Math.min(reach * Math.sqrt(a.leeway + b.leeway), 0.2 * large.spread);
  return gapAfter(IDENTITY, small.stations, large.surface) < limit;
}

/** The face that `motion` maps this one onto, give or take `slack` millimetres. */
export function imageOf(
  patches: Patches,
  from: Patch,
  motion: Isometry,
  slack = 0,
): Match | undefined {
  const landing = movePoint(motion, from.centroid);
  const [x, y, z] = landing;
  let best: Match | undefined;
  let least = Infinity;
  for (const patch of patches.near(from, landing)) {
    const { centroid, spread } = patch;
    const apart = Math.sqrt(
      (centroid[0] - x) ** 2 + (centroid[1] - y) ** 2 + (centroid[2] - z) ** 2,
    );
    const [narrow, wide] = [Math.min(spread, from.spread), Math.max(spread, from.spread)];
    if (apart > wide + slack || apart > least || narrow < LEAST_REMAINS * wide) continue;
    if (!curveAlike(from, patch)) continue;
    const gap = gapBetween(from, motion, patch);
    const allowed = Math.sqrt(from.leeway + patch.leeway);
    const cost = apart + 2 * gap + (wide - narrow);
    if (gap > allowed + slack || cost > least) continue;
    const centred = apart < SPREAD_SHARE * wide + 3 * jitterOf(from, patch) + slack;
    best = { patch, gap, allowed, whole: centred && congruent(from, patch) };
    least = cost;
  }
  return best;
}

/** Faces of one size and shape, the most numerous first. */
export function familiesOf({ all }: Patches): Patch[][] {
  const families: Patch[][] = [];
  for (const patch of all) {
    const family = families.find((members) => congruent(members[members.length >> 1], patch));
    if (family) family.push(patch);
    else families.push([patch]);
  }
  return families.sort((a, b) => b.length - a.length);
}
