/** Every copy of a 3D fit, trimmed to its points. */
import { movePoint } from '../../../shared/isometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { distance, mean, vectorsOf, type Vector } from '../../../shared/vector.ts';
import { worstDistance, type Surface } from '../../geometry/surface.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { evenly } from '../../math/sampling.ts';
import {
  findOrbits,
  noiseTolerance,
  type Orbit,
  type PlacedCopy,
  type ScannedCopy,
} from '../copies/copies.ts';
import { meshPatch } from './mesh.ts';
import { trimToPoints, type Patch } from './trim.ts';

export interface TrimmedCopy extends ScannedCopy {
  /** Its patch on the base primitive. Ghosts share the patch and points of the copy with the most points. */
  patch: Patch;
}

/** A ghost is compared with the other copies at this many places. */
const PROBES = 7;
/** Patches on one surface are the same face if their middles are within this share of their size. */
const SAME_FACE = 0.25;
/** Among more ghosts than this, comparing each with each takes too long. */
const MOST_COMPARED = 2000;

/** Leaves out ghosts that fall on another copy, as a hole's image in its own mirror plane does. */
function distinctGhosts(orbit: Orbit, patch: Patch, tolerance: number): PlacedCopy[] {
  if (orbit.ghosts.length === 0) return [];
  const { positions } = meshPatch(patch).mesh;
  const corners = vectorsOf(positions);
  const middle = mean(corners);
  const probes = evenly(corners, PROBES, 0);
  const near = SAME_FACE * Math.max(...probes.map((probe) => distance(probe, middle)));
  const place = ({ isometry }: PlacedCopy): { middle: Vector; surface: Surface } => ({
    middle: movePoint(isometry, middle),
    surface: patch.surface.moved(isometry),
  });
  const present = orbit.scanned.map(place);
  return orbit.ghosts.filter((ghost) => {
    const moved = (point: Vector): Vector => movePoint(ghost.isometry, point);
    const ghostMiddle = moved(middle);
    const repeats = present.some(
      (copy) =>
        distance(copy.middle, ghostMiddle) <= near &&
        worstDistance(copy.surface, probes.map(moved)) <= tolerance,
    );
    if (!repeats && orbit.ghosts.length <= MOST_COMPARED) present.push(place(ghost));
    return !repeats;
  });
}

export function trimCopies(scan: FittedScan, observed: boolean): TrimmedCopy[] {
  return findOrbits(scan, observed).flatMap((orbit) => {
    const scanned = orbit.scanned.map((copy) => ({
      ...copy,
      patch: trimToPoints(surfaceOf(orbit.primitive), copy.positions),
    }));
    const richest = scanned.reduce((a, b) => (b.positions.length > a.positions.length ? b : a));
    const ghosts = distinctGhosts(orbit, richest.patch, noiseTolerance(scan.result));
    return [...scanned, ...ghosts.map((ghost) => ({ ...richest, ...ghost }))];
  });
}
