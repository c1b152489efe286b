/** The faces that symmetries, applied one after another, make of one face. */
import { allCopies, motionTo, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { ScanFace } from '../../topology/face.ts';
import { imageOf, type FaceIndex } from './congruent-faces.ts';

/** A row ends after this many missing copies. */
const LONGEST_GAP = 2;

interface Member {
  face: ScanFace;
  copy: number[];
  whole: boolean;
}

export interface Orbit {
  /** Its faces. The first is the base copy. */
  members: Member[];
  /** Whether some face was reached twice, and so is its own copy. */
  folded: boolean;
}

/** Walks outwards from the base copy, across gaps, over the faces that `free` admits. */
export function orbitOf(
  faceIndex: FaceIndex,
  base: ScanFace,
  under: Symmetry[],
  free: (face: ScanFace) => boolean,
  slack = 0,
): Orbit {
  const origin = under.map(() => 0);
  const members: Member[] = [{ face: base, copy: origin, whole: true }];
  const taken = new Set([base]);
  const seen = new Set([origin.join()]);
  const queue = [{ copy: origin, gap: 0 }];
  let folded = false;
  for (const { copy: from, gap } of queue) {
    under.forEach((shape, level) => {
      const open = shape.period === Infinity;
      for (const step of [1, -1]) {
        const index = shape.reduce(from[level] + step);
        if (shape.type === 'rotation' && open && Math.abs(index * shape.angle) > 3) continue;
        const copy = from.with(level, index);
        if (seen.has(copy.join())) continue;
        seen.add(copy.join());
        const match = imageOf(faceIndex, base, motionTo(under, copy), slack);
        if (match && taken.has(match.face)) folded ||= match.whole;
        const found = match && !taken.has(match.face) && free(match.face);
        if (found) {
          taken.add(match.face);
          members.push({ face: match.face, copy, whole: match.whole });
        }
        const missed = found ? 0 : gap + Number(open);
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
  shape: Symmetry,
): { first: number; length: number } {
  const indices = [...new Set(members.map(({ copy }) => copy[level]))].sort((a, b) => a - b);
  const { period } = shape;
  const run = { first: indices[0], length: indices[indices.length - 1] - indices[0] + 1 };
  for (let at = 1; at < indices.length; at++) {
    const length = period - (indices[at] - indices[at - 1]) + 1;
    if (length < run.length) [run.first, run.length] = [indices[at], length];
  }
  return run;
}

/** The indices of the copies that are missing: round a whole turn, and along a row to just past its ends. */
export function missingCopies(orbit: Orbit, under: Symmetry[]): number[][] {
  const present = new Set(orbit.members.map(({ copy }) => copy.join()));
  const along = (level: number): number[] => {
    const { first, length } = runOf(orbit, level, under[level]);
    const more = length > 2 ? 1 : 0;
    return Array.from({ length: length + 2 * more }, (_, at) => first - more + at);
  };
  return allCopies(under, along).filter((copy) => !present.has(copy.join()));
}

/** How many copies there would be with no gap. */
export function placesOf(orbit: Orbit, under: Symmetry[]): number {
  return under.reduce((count, shape, level) => count * runOf(orbit, level, shape).length, 1);
}
