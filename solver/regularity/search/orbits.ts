/** The faces that symmetries, applied one after another, make of one face. */
import { IDENTITY, compose, type Isometry } from '../../../shared/isometry.ts';
import { motionOf, type Shape } from '../../geometry/shape.ts';
import { imageOf, type Patch, type Patches } from './congruent-faces.ts';

/** A row ends after this many missing copies. */
const LONGEST_GAP = 2;

export interface Member {
  patch: Patch;
  copy: number[];
  whole: boolean;
}

export interface Orbit {
  /** The first is the base copy. */
  members: Member[];
  /** Some face was reached twice: it is its own copy. */
  folded: boolean;
}

export function motionTo(under: Shape[], copy: number[]): Isometry {
  return under.reduce(
    (motion, shape, level) => compose(motion, motionOf(shape, copy[level])),
    IDENTITY,
  );
}

/** Undefined for a row, and for a rotation whose order is not known yet. */
export function periodOf({ kind, order }: Shape): number | undefined {
  return kind === 'mirror' ? 2 : order || undefined;
}

/** Walks outwards from the base copy, across gaps, over the faces that `free` admits. */
export function orbitOf(
  patches: Patches,
  base: Patch,
  under: Shape[],
  free: (patch: Patch) => boolean,
  slack = 0,
): Orbit {
  const origin = under.map(() => 0);
  const members: Member[] = [{ patch: base, copy: origin, whole: true }];
  const taken = new Set([base]);
  const seen = new Set([origin.join()]);
  const queue = [{ copy: origin, gap: 0 }];
  let folded = false;
  for (const { copy: from, gap } of queue) {
    under.forEach((shape, level) => {
      const period = periodOf(shape);
      for (const step of [1, -1]) {
        const index = period ? (from[level] + step + period) % period : from[level] + step;
        if (shape.kind === 'rotation' && !period && Math.abs(index * shape.angle) > 3) continue;
        const copy = from.with(level, index);
        if (seen.has(copy.join())) continue;
        seen.add(copy.join());
        const match = imageOf(patches, base, motionTo(under, copy), slack);
        if (match && taken.has(match.patch)) folded ||= match.whole;
        const found = match && !taken.has(match.patch) && free(match.patch);
        if (found) {
          taken.add(match.patch);
          members.push({ patch: match.patch, copy, whole: match.whole });
        }
        const missed = found ? 0 : gap + (period ? 0 : 1);
        if (missed <= LONGEST_GAP) queue.push({ copy, gap: missed });
      }
    });
  }
  return { members, folded };
}

/** The shortest run of one level's indices that holds every member. */
export function runOf(
  { members }: Orbit,
  level: number,
  shape: Shape,
): { first: number; length: number } {
  const indices = [...new Set(members.map(({ copy }) => copy[level]))].sort((a, b) => a - b);
  const period = periodOf(shape);
  const run = { first: indices[0], length: indices[indices.length - 1] - indices[0] + 1 };
  for (let at = 1; period && at < indices.length; at++) {
    const length = period - (indices[at] - indices[at - 1]) + 1;
    if (length < run.length) [run.first, run.length] = [indices[at], length];
  }
  return run;
}

/** The indices of the copies that are missing: round a whole turn, and along a row to just past its ends. */
export function vacanciesOf(orbit: Orbit, under: Shape[]): number[][] {
  const present = new Set(orbit.members.map(({ copy }) => copy.join()));
  return under
    .reduce(
      (copies: number[][], shape, level) => {
        const period = periodOf(shape);
        const run = runOf(orbit, level, shape);
        const more = run.length > 2 ? 1 : 0;
        const [first, length] = period ? [0, period] : [run.first - more, run.length + 2 * more];
        return copies.flatMap((copy) => Array.from({ length }, (_, at) => [...copy, first + at]));
      },
      [[]],
    )
    .filter((copy) => !present.has(copy.join()));
}

/** How many copies there would be with no gap. */
export function placesOf(orbit: Orbit, under: Shape[]): number {
  return under.reduce((count, shape, level) => count * runOf(orbit, level, shape).length, 1);
}
