/**
 * Mends a segmentation from its symmetries. Where a copy is missing, split or of another type, a
 * sound copy is carried there; if the points bear it out, it replaces what was found.
 */
import {
  compose,
  invert,
  movePositions,
  movePrimitive,
  type Isometry,
} from '../../../shared/isometry.ts';
import { vectorAt } from '../../../shared/vector.ts';
import type { Segments } from '../../scan/points/segments.ts';
import { motionOf, type Shape } from '../../geometry/shape.ts';
import type { KnownFace } from '../../segment/surfaces/reassign.ts';
import { shapesOf, type Arrangement } from './arrange.ts';
import { motionTo, vacanciesOf } from '../search/orbits.ts';
import { imageOf, type Patch, type Patches } from '../search/congruent-faces.ts';
import type { ScanSurface } from './scan-surface.ts';
import { gapTo, surfaceOf } from './surface.ts';
import { pointsOf } from './survey.ts';

const TESTED_POINTS = 40;
const CARRIED_POINTS = 4000;
/** The share of a carried copy that must find points, and their rms in units of the copy's own. */
const LEAST_SUPPORT = 0.8;
const LARGEST_RMS = 1.6;
/** In standard deviations: a point further from the copy is not on it. */
const BAND = 4;
/** A face is replaced if this share of it lies on the copy. */
const COVERED = 0.7;
/** A copy with fewer points than this share of its fellows' has lost some to other faces. */
const STUNTED = 0.7;
const FLAW_SHARE = 0.003;
const MOST_PREDICTIONS = 2000;

interface Repairer {
  scan: ScanSurface;
  segments: Segments;
  /** Faces that a larger pattern vouches for. */
  sound: Set<Patch>;
  replaced: Set<Patch>;
  predicted: KnownFace[];
}

/** For each moved point of a face, the index of the scan's nearest point, or -1. */
function landings(repairer: Repairer, patch: Patch, motion: Isometry): number[] {
  const moved = movePositions(motion, pointsOf(repairer.segments, patch, TESTED_POINTS));
  return Array.from({ length: moved.length / 3 }, (_, at) =>
    repairer.scan.nearest(moved[3 * at], moved[3 * at + 1], moved[3 * at + 2]),
  );
}

/** With `vouched`, the copy may also take its points from faces that stay. */
function predict(repairer: Repairer, source: Patch, motion: Isometry, vouched: boolean): void {
  const { scan, sound, replaced, predicted } = repairer;
  const geometry = movePrimitive(motion, source.geometry);
  const surface = surfaceOf(geometry);
  const gapOf = (positions: Float64Array, index: number): number => {
    const [x, y, z] = vectorAt(positions, index);
    return Math.abs(gapTo(surface, x, y, z)) / source.scatter;
  };
  const landed = landings(repairer, source, motion);
  const support = landed.filter((index) => index >= 0 && gapOf(scan.positions, index) < BAND);
  const squares = support.reduce((sum, index) => sum + gapOf(scan.positions, index) ** 2, 0);
  if (support.length < LEAST_SUPPORT * landed.length || squares > LARGEST_RMS ** 2 * support.length)
    return;

  const owners = support.map((index) => scan.patchAt(index));
  if (owners.filter((owner) => owner && replaced.has(owner)).length > support.length / 2) return;
  const covered = [...new Set(owners)].flatMap((owner) => {
    if (!owner || sound.has(owner) || replaced.has(owner)) return [];
    const own = pointsOf(repairer.segments, owner, TESTED_POINTS);
    const back = landings(repairer, owner, invert(motion));
    const inside = back.filter(
      (index, at) => index >= 0 && scan.patchAt(index) === source && gapOf(own, at) < BAND,
    );
    return inside.length >= COVERED * back.length ? owner : [];
  });
  const freed = owners.filter((owner) => !owner || covered.includes(owner)).length;
  const taken = owners.filter((owner) => owner && sound.has(owner)).length;
  if (vouched ? taken > COVERED * support.length : freed < support.length / 2) return;
  for (const owner of covered) replaced.add(owner);
  const expected = movePositions(motion, pointsOf(repairer.segments, source, CARRIED_POINTS));
  predicted.push({ geometry, from: covered.map(({ label }) => label), expected });
}

/** The faces as they should be, or nothing if they are so already. `generators` are the whole part's. */
export function repairFaces(
  { scan, segments, patches }: { scan: ScanSurface; segments: Segments; patches: Patches },
  arrangements: Arrangement[],
  generators: Shape[],
): KnownFace[] | undefined {
  const repairer: Repairer = {
    scan,
    segments,
    sound: new Set(),
    replaced: new Set(),
    predicted: [],
  };
  const { sound, replaced, predicted } = repairer;
  const weightOf = ({ orbit }: Arrangement): number =>
    orbit.members.reduce((sum, { patch }) => sum + patch.points, 0);
  for (const { under, orbit } of arrangements.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    const members = orbit.members.filter(({ patch }) => !replaced.has(patch));
    if (members.length === 0 || predicted.length > MOST_PREDICTIONS) continue;
    const bySize = members.toSorted((a, b) => b.patch.points - a.patch.points);
    const model = bySize[(bySize.length - 1) >> 2];
    const { points } = model.patch;
    const intact = members.filter(
      ({ patch }) => patch.points > STUNTED * points - 3 * Math.sqrt(points),
    );
    for (const { patch } of intact) sound.add(patch);
    const shapes = shapesOf(under);
    const back = invert(motionTo(shapes, model.copy));
    const before = predicted.length;
    for (const copy of vacanciesOf({ ...orbit, members: intact }, shapes)) {
      predict(repairer, model.patch, compose(back, motionTo(shapes, copy)), intact.length > 2);
    }
    if (predicted.length > before) continue;
    for (const generator of generators) {
      const motion = motionOf(generator, 1);
      if (imageOf(patches, model.patch, motion)?.whole) continue;
      predict(repairer, model.patch, motion, false);
      if (predicted.length > before) break;
    }
    // A small face that the whole part's rotation finds almost nowhere else is a flaw.
    const [rotation] = generators;
    const rare = predicted.length === before && orbit.members.length <= rotation?.order / 4;
    if (!rare || model.patch.points > FLAW_SHARE * scan.points) continue;
    const motion = motionOf(rotation, 1);
    for (const { patch } of members)
      if (!imageOf(patches, patch, motion, patch.spread / 4)?.whole) replaced.add(patch);
  }
  if (predicted.length === 0 && replaced.size === 0) return undefined;
  const kept = patches.all.filter((patch) => !replaced.has(patch));
  return [...kept.map(({ geometry, label }) => ({ geometry, from: [label] })), ...predicted];
}
