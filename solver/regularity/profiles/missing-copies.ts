/** Compares what no pattern took with the places where patterns have, or could have, a copy. */
import { distance } from '../../../shared/vector.ts';
import {
  across,
  along,
  isWhole,
  moveArc,
  squaresOff,
  type Arc,
} from '../../geometry/curves/arc.ts';
import { Outline } from '../../geometry/curves/outline.ts';
import { allCopies, motionTo } from '../../geometry/symmetries/symmetry.ts';
import { linearRange } from '../../math/ranges.ts';
import { OUTLIER_NOISES, type CurveScale } from '../../segment/curves/scale.ts';
import { allowance, placeOf, similar } from './contour.ts';
import type { Family } from './families.ts';

interface Place {
  family: Family;
  copy: number[];
  arc: Arc;
}

/** A segment that is nearly, but not quite, a copy in a pattern. */
export interface Misplaced {
  /** Its own entry, in the family that it was left in. */
  own: Family['copies'][number];
  family: Family;
  copy: number[];
  /** Its rms distance from that copy, and how much is explained, in mm. */
  deviation: number;
  allowed: number;
}

const MOST_PLACES = 20_000;
/** A piece farther than this share of its length from a missing copy's place is another feature. */
const NEAR_PLACE = 0.2;
/** A copy with under this share of the usual points may be an overrun: the end of a neighbouring piece. */
const LEAST_SHARE = 0.25;

export function placedArc({ arc, under }: Family, copy: number[]): Arc {
  return moveArc(motionTo(under, copy), arc);
}

/** Every place where a family could have a copy. Rows are continued by one copy at each end. */
function placesOf(family: Family): Place[] {
  const along = (level: number): number[] => {
    const [first, last] = linearRange(family.copies.map(({ copy }) => copy[level]));
    return Array.from({ length: last - first + 3 }, (_, at) => first - 1 + at);
  };
  const counts = family.under.map(({ period }, level) =>
    period < Infinity ? period : along(level).length,
  );
  if (counts.reduce((a, b) => a * b, 1) > MOST_PLACES) return [];
  return allCopies(family.under, along).map((copy) => ({
    family,
    copy,
    arc: placedArc(family, copy),
  }));
}

function usualCount({ copies }: Family): number {
  return copies.reduce((most, { points }) => Math.max(most, points.length), 0);
}

function withoutOverruns(family: Family, scale: CurveScale): Family {
  const least = Math.min(
    LEAST_SHARE * usualCount(family),
    3 + (2 * OUTLIER_NOISES * scale.noise) / scale.spacing,
  );
  return { ...family, copies: family.copies.filter(({ points }) => points.length >= least) };
}

/**
 * Gives overruns back. Where a pattern ends in a tangent joint, its last piece runs on into what
 * follows, and those few points look like the start of one more copy.
 */
function returnOverruns(positions: Float64Array, families: Family[], scale: CurveScale): void {
  const entries = families.flatMap((family) => {
    const usual = usualCount(family);
    return family.copies.map((own) => {
      const weak = own.points.length < LEAST_SHARE * usual;
      return { family, own, weak, arc: placedArc(family, own.copy) };
    });
  });
  for (const { family, own, arc } of entries.filter(({ weak }) => weak)) {
    const { points } = own;
    const [x, y] = positions.subarray(3 * points[0]);
    const limit =
      squaresOff(arc, positions, points) + points.length * allowance({ arc, points }, scale) ** 2;
    const [successor] = entries
      .filter((other) => !other.weak && other.family.copies.length < family.copies.length)
      .filter((other) => Math.abs(along(other.arc, x, y)) < other.arc.half + arc.half)
      .filter((other) => squaresOff(other.arc, positions, points) <= limit);
    if (!successor) continue;
    successor.own.points = successor.own.points.concat(points);
    family.copies = family.copies.filter((each) => each !== own);
  }
}

/** The places that a family's points lie on, if all its copies lie on places. */
function adoption(
  positions: Float64Array,
  family: Family,
  outline: Outline,
  scale: CurveScale,
): Map<number, number[]> | undefined {
  const shares = new Map<number, number[]>();
  const reach = OUTLIER_NOISES * scale.noise;
  for (const { copy, points } of family.copies) {
    const arc = placedArc(family, copy);
    const allowed = points.length * allowance({ arc, points }, scale) ** 2;
    let growth = 0;
    for (const point of points) {
      const [x, y] = [positions[3 * point], positions[3 * point + 1]];
      const place = outline.nearest(x, y, reach);
      growth += Math.min(outline.distance, reach) ** 2 - across(arc, x, y) ** 2;
      if (growth > 2 * allowed) return undefined;
      if (!shares.has(place)) shares.set(place, []);
      shares.get(place)!.push(point);
    }
    if (growth > allowed) return undefined;
  }
  shares.delete(-1);
  return shares;
}

function entryAt({ family, copy }: Place): Family['copies'][number] | undefined {
  return family.copies.find((each) => each.copy.every((index, level) => index === copy[level]));
}

function give(place: Place, points: number[]): void {
  const entry = entryAt(place);
  if (entry) entry.points = entry.points.concat(points);
  else place.family.copies.push({ copy: place.copy, points });
}

/** Gives to copies the points that tracing skipped, such as those of a fillet that it did not see. */
function claimSkipped(
  positions: Float64Array,
  families: Family[],
  places: Place[],
  scale: CurveScale,
): void {
  if (places.length === 0) return;
  const taken = new Uint8Array(positions.length / 3);
  for (const { points } of families.flatMap(({ copies }) => copies)) {
    for (const point of points) taken[point] = 1;
  }
  const outline = new Outline(
    places.map(({ arc }) => arc),
    places.flatMap(() => [0, 0]),
  );
  const shares = Map.groupBy(
    [...taken.keys()].filter((point) => !taken[point]),
    (point) =>
      outline.nearest(positions[3 * point], positions[3 * point + 1], OUTLIER_NOISES * scale.noise),
  );
  shares.delete(-1);
  for (const [index, points] of shares) {
    const place = places[index];
    if (entryAt(place) || 2 * points.length >= usualCount(place.family)) give(place, points);
  }
}

/** Hands to the larger patterns whatever lies on them, such as a tooth that the scan cuts through. */
export function fillMissingCopies(
  positions: Float64Array,
  found: Family[],
  scale: CurveScale,
): Family[] {
  const bySize = found.toSorted((a, b) => b.copies.length - a.copies.length);
  const kept = new Set<Family>();
  let places: Place[] = [];
  for (const peers of Map.groupBy(bySize, ({ copies }) =>
    Math.ceil(Math.log2(copies.length)),
  ).values()) {
    const slacks = places.flatMap(() => [scale.spacing, scale.spacing]);
    const outline =
      places.length > 0 &&
      new Outline(
        places.map(({ arc }) => arc),
        slacks,
      );
    const staying = peers.filter((family) => {
      const shares = outline && adoption(positions, family, outline, scale);
      for (const [place, points] of shares || []) give(places[place], points);
      return !shares;
    });
    for (const family of staying) kept.add(family);
    places = places.concat(staying.filter(({ under }) => under.length > 0).flatMap(placesOf));
  }
  const families = found.filter((family) => kept.has(family));
  claimSkipped(positions, families, places, scale);
  returnOverruns(positions, families, scale);
  return families.map((family) => withoutOverruns(family, scale));
}

export function findMisplaced(
  positions: Float64Array,
  families: Family[],
  scale: CurveScale,
): Misplaced[] {
  const missing = families
    .filter(({ copies }) => copies.length > 1)
    .flatMap((family) => {
      const present = new Set(family.copies.map(({ copy }) => copy.join()));
      // Where a row of teeth ends, something else follows; past a row of holes, a near hole is notable.
      const used = family.under.map((_, level) => family.copies.map(({ copy }) => copy[level]));
      const isWithin = (index: number, level: number): boolean =>
        family.under[level].type !== 'translation' ||
        (used[level].some((each) => each <= index) && used[level].some((each) => each >= index));
      return placesOf(family).filter(
        ({ copy, arc }) => !present.has(copy.join()) && (isWhole(arc) || copy.every(isWithin)),
      );
    });
  return families.flatMap((family) => {
    const hosts = missing.filter((place) => place.family.copies.length > family.copies.length);
    return family.copies.flatMap((own) => {
      const arc = placedArc(family, own.copy);
      const reach = 2 * NEAR_PLACE * Math.min(arc.half, 2 / Math.abs(arc.curvature));
      const place = hosts.find(
        (each) => similar(each.arc, arc) && distance(placeOf(each.arc), placeOf(arc)) < reach,
      );
      if (!place) return [];
      const growth =
        squaresOff(place.arc, positions, own.points) - squaresOff(arc, positions, own.points);
      const deviation = Math.sqrt(Math.max(0, growth) / own.points.length);
      const allowed = allowance({ arc, points: own.points }, scale);
      return deviation > allowed
        ? [{ own, family: place.family, copy: place.copy, deviation, allowed }]
        : [];
    });
  });
}
