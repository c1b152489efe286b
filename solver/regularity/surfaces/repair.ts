/**
 * Mends a segmentation from its symmetries. Where a copy is missing, split or of another type, a
 * sound copy is carried there; if the points bear it out, it replaces what was found.
 */
import { compose, invert, movePoint, type Isometry } from '../../../shared/isometry.ts';
import { vectorAt, type Vector } from '../../../shared/vector.ts';
import { distanceTo } from '../../geometry/surface.ts';
import { motionTo, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { pointsOf, type Segmentation } from '../../segment/segmentation.ts';
import type { KnownFace } from '../../segment/surfaces/reassign.ts';
import type { ScanFace } from '../../topology/face.ts';
import { imageOf, type FaceIndex } from '../search/congruent-faces.ts';
import { missingCopies } from '../search/orbits.ts';
import { pointsIn, shapesOf, type Arrangement } from './arrange.ts';
import type { ScanSurface } from './scan-surface.ts';

const TESTED_POINTS = 40;
const CARRIED_POINTS = 4000;
/** The share of a carried copy that must find points, and their largest rms over the copy's own scatter. */
const LEAST_SUPPORT = 0.8;
const LARGEST_RMS = 1.6;
/** A point more than this many times the copy's scatter from it is not on it. */
const BAND = 4;
/** A face is replaced if this share of it lies on the copy. */
const COVERED = 0.7;
/** A copy with fewer points than this share of its fellows' has lost some to other faces. */
const STUNTED = 0.7;
const FLAW_SHARE = 0.003;
const MOST_PREDICTIONS = 2000;

interface Repairer {
  scan: ScanSurface;
  segmentation: Segmentation; /** Faces that a larger pattern vouches for. */
  sound: Set<ScanFace>;
  replaced: Set<ScanFace>;
  predicted: KnownFace[];
}

/** For each moved point of a face, the index of the scan's nearest point, or -1. */
function landings({ scan, segmentation }: Repairer, face: ScanFace, motion: Isometry): number[] {
  return pointsOf(segmentation, face, TESTED_POINTS).map((point) =>
    scan.nearest(movePoint(motion, point)),
  );
}

/** Adds the copy that `motion` makes, if points support it. If `vouched`, it may take them from other faces. */
function predict(repairer: Repairer, source: ScanFace, motion: Isometry, vouched: boolean): void {
  const { scan, sound, replaced, predicted } = repairer;
  const surface = source.surface.moved(motion);
  const gapOf = (point: Vector): number => Math.abs(distanceTo(surface, point)) / source.scatter;
  const landed = landings(repairer, source, motion);
  const support = landed.filter(
    (index) => index >= 0 && gapOf(vectorAt(scan.positions, index)) < BAND,
  );
  const squares = support.reduce(
    (sum, index) => sum + gapOf(vectorAt(scan.positions, index)) ** 2,
    0,
  );
  if (support.length < LEAST_SUPPORT * landed.length || squares > LARGEST_RMS ** 2 * support.length)
    return;

  const owners = support.map((index) => scan.faceAt(index));
  if (owners.filter((owner) => owner && replaced.has(owner)).length > support.length / 2) return;
  const covered = [...new Set(owners)].flatMap((owner) => {
    if (!owner || sound.has(owner) || replaced.has(owner)) return [];
    const own = pointsOf(repairer.segmentation, owner, TESTED_POINTS);
    const back = landings(repairer, owner, invert(motion));
    const inside = back.filter(
      (index, at) => index >= 0 && scan.faceAt(index) === source && gapOf(own[at]) < BAND,
    );
    return inside.length >= COVERED * back.length ? owner : [];
  });
  const freed = owners.filter((owner) => !owner || covered.includes(owner)).length;
  const taken = owners.filter((owner) => owner && sound.has(owner)).length;
  if (vouched ? taken > COVERED * support.length : freed < support.length / 2) return;
  for (const owner of covered) replaced.add(owner);
  const expected = pointsOf(repairer.segmentation, source, CARRIED_POINTS).map((point) =>
    movePoint(motion, point),
  );
  predicted.push({ surface, from: covered.map(({ label }) => label), expected });
}

/** The faces as they should be, or nothing if they are so already. `generators` are the whole part's. */
export function repairFaces(
  {
    scan,
    segmentation,
    faceIndex,
  }: { scan: ScanSurface; segmentation: Segmentation; faceIndex: FaceIndex },
  arrangements: Arrangement[],
  generators: Symmetry[],
): KnownFace[] | undefined {
  const repairer: Repairer = {
    scan,
    segmentation,
    sound: new Set(),
    replaced: new Set(),
    predicted: [],
  };
  const { sound, replaced, predicted } = repairer;
  for (const { under, orbit } of arrangements.toSorted((a, b) => pointsIn(b) - pointsIn(a))) {
    const members = orbit.members.filter(({ face }) => !replaced.has(face));
    if (members.length === 0 || predicted.length > MOST_PREDICTIONS) continue;
    const bySize = members.toSorted((a, b) => b.face.points - a.face.points);
    const model = bySize[(bySize.length - 1) >> 2];
    const { points } = model.face;
    const intact = members.filter(
      ({ face }) => face.points > STUNTED * points - 3 * Math.sqrt(points),
    );
    for (const { face } of intact) sound.add(face);
    const shapes = shapesOf(under);
    const back = invert(motionTo(shapes, model.copy));
    const before = predicted.length;
    for (const copy of missingCopies({ ...orbit, members: intact }, shapes)) {
      predict(repairer, model.face, compose(back, motionTo(shapes, copy)), intact.length > 2);
    }
    if (predicted.length > before) continue;
    for (const generator of generators) {
      const motion = generator.motion();
      if (imageOf(faceIndex, model.face, motion)?.whole) continue;
      predict(repairer, model.face, motion, false);
      if (predicted.length > before) break;
    }
    // A small face that the whole part's rotation finds almost nowhere else is a flaw.
    const [rotation] = generators;
    const rare = predicted.length === before && orbit.members.length <= rotation?.order / 4;
    if (!rare || model.face.points > FLAW_SHARE * scan.points) continue;
    const motion = rotation.motion();
    for (const { face } of members)
      if (!imageOf(faceIndex, face, motion, face.spread / 4)?.whole) replaced.add(face);
  }
  if (predicted.length === 0 && replaced.size === 0) return undefined;
  const kept = faceIndex.all.filter((face) => !replaced.has(face));
  return [...kept.map(({ surface, label }) => ({ surface, from: [label] })), ...predicted];
}
