/**
 * Judges a symmetry on the points. It fails where a whole neighbourhood of them lands off the surface,
 * however small a share of the scan that is; one outlier decides nothing.
 */
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { distance, vectorAt, type Vector } from '../../../shared/vector.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { FaceIndex } from '../search/congruent-faces.ts';
import { settle, type Contact } from '../search/contacts.ts';
import { displacesBore } from './displaced.ts';
import { NEIGHBOURHOOD, OFF_SURFACE, SPARSE, type ScanSurface } from './scan-surface.ts';

/** How many samples are spread by area, taken from each face however small, and from unassigned points. */
const AREA_SAMPLES = 400;
const FACE_SAMPLES = 8;
const LOOSE_SAMPLES = 400;
/** A rough symmetry may miss by this share of the size, and `ROUGH_FAILURES` of the samples by more. */
const ROUGH_MISS = 0.05;
const ROUGH_FAILURES = 0.12;
const SCREENED = 48;
const REGISTERED = 300;

export interface Verifier {
  scan: ScanSurface;
  faceIndex: FaceIndex;
  /** The indices of the sampled points, in a random order. */
  samples: number[];
  /** Those of the samples that are spread evenly by area. */
  even: number[];
  centre: Vector;
  /** The greatest distance of a sample from the centre. */
  size: number;
}

export function verifierOf(scan: ScanSurface, faceIndex: FaceIndex): Verifier {
  const { labels, positions } = scan;
  const count = labels.length;
  const random = seededRandom(count);
  const onSurface = (index: number): boolean => {
    if (scan.faceAt(index)) return true;
    if (scan.gather(index) > SPARSE * scan.reach) return false;
    const { surface, scatter } = scan.localPlane();
    return Math.abs(surface.distanceAt(positions, index)) < 2 * scatter;
  };
  const even = Array.from({ length: AREA_SAMPLES }, () => random.below(count)).filter(onSurface);

  // A reservoir for each label; the unassigned points have the first.
  const pools: number[][] = [];
  const seen = new Int32Array(scan.byLabel.length + 1);
  const sum = [0, 0, 0];
  for (let index = 0; index < count; index++) {
    const slot = scan.faceAt(index) ? labels[index] + 1 : 0;
    const most = slot === 0 ? LOOSE_SAMPLES : FACE_SAMPLES;
    const place = seen[slot] < most ? seen[slot] : random.below(seen[slot] + 1);
    if (place < most) (pools[slot] ??= [])[place] = index;
    seen[slot]++;
    for (let axis = 0; axis < 3; axis++) sum[axis] += positions[3 * index + axis];
  }
  const samples = [...even, ...pools.flat().filter(onSurface)]
    .map((index) => ({ index, lot: random.uniform() }))
    .sort((a, b) => a.lot - b.lot)
    .map(({ index }) => index);
  const centre = sum.map((value) => value / count);
  const size = samples.reduce(
    (most, index) => Math.max(most, distance(vectorAt(positions, index), centre)),
    0,
  );
  return { scan, faceIndex, samples, even, centre, size };
}

/** How far a point lands from the surface, in mm. */
export function missOf(
  { scan, size }: Verifier,
  motion: Isometry,
  index: number,
  reach?: number,
): number {
  const [x, y, z] = movePoint(motion, vectorAt(scan.positions, index));
  return scan.miss(x, y, z, Math.max(2 * ROUGH_MISS * size, 2 * scan.reach), reach);
}

/** Whether a point lands off the surface. It may land as far from it as it lies from its own face. */
function landsOff(verifier: Verifier, motion: Isometry, index: number, reach?: number): boolean {
  const { scan } = verifier;
  const miss = missOf(verifier, motion, index, reach);
  const { scatter } = scan;
  if (miss <= OFF_SURFACE * scatter) return false;
  const face = scan.faceAt(index);
  if (!face) return true;
  return (
    miss - Math.abs(face.surface.distanceAt(scan.positions, index)) >
    OFF_SURFACE * Math.max(scatter, face.scatter)
  );
}

/** Whether most of the point's neighbourhood lands off the surface. */
export function breaksAt(verifier: Verifier, motion: Isometry, index: number): boolean {
  if (!landsOff(verifier, motion, index)) return false;
  const { scan } = verifier;
  const reach = Math.max(scan.reach, scan.gather(index));
  const around = [...scan.indices];
  const loose = around.filter((each) => !scan.faceAt(each)).length;
  if (reach > SPARSE * scan.reach && loose > NEIGHBOURHOOD / 4) return false;
  const off = around.filter((each) => landsOff(verifier, motion, each, reach));
  return off.length >= 0.75 * NEIGHBOURHOOD;
}

export function holds(verifier: Verifier, motion: Isometry): boolean {
  if (verifier.samples.some((index) => breaksAt(verifier, motion, index))) return false;
  return !displacesBore(verifier.faceIndex, motion);
}

/** The share of the area that lands on the surface. */
export function coverageOf(verifier: Verifier, motion: Isometry): number {
  const { even } = verifier;
  return even.filter((index) => !landsOff(verifier, motion, index)).length / (even.length || 1);
}

function registered(verifier: Verifier, start: Symmetry): Symmetry {
  const { scan, size, samples, centre } = verifier;
  let shape = start.anchoredAt(centre);
  for (const share of [0.4, 0.1, 0.02, 0]) {
    const motion = shape.motion();
    const contacts: Contact[] = [];
    for (const index of samples.slice(0, share > 0 ? REGISTERED / 2 : 2 * REGISTERED)) {
      missOf(verifier, motion, index, Math.max(scan.reach, 2 * share * ROUGH_MISS * size));
      if (!scan.surface) continue;
      const point = vectorAt(scan.positions, index);
      const points = [scan.faceAt(index)?.surface.project(point).point ?? point];
      contacts.push({ points, power: 1, surface: scan.surface, allowed: 2 * scan.scatter });
    }
    const slack = share * ROUGH_MISS * size;
    shape = settle(shape, contacts, size, [slack, slack / 2]);
  }
  return shape;
}

/** Adjusts a rough symmetry to the points, unless many of them miss by far. */
export function adjusted(verifier: Verifier, rough: Symmetry): Symmetry | undefined {
  const motion = rough.motion();
  const limit = Math.max(ROUGH_MISS * verifier.size, verifier.scan.reach);
  let failures = 0;
  for (const index of verifier.samples.slice(0, SCREENED)) {
    if (missOf(verifier, motion, index) > limit && ++failures > ROUGH_FAILURES * SCREENED)
      return undefined;
  }
  return registered(verifier, rough);
}

/** The symmetry of the whole scan that lies near a rough one, if there is any. */
export function confirm(verifier: Verifier, rough: Symmetry): Symmetry | undefined {
  const shape = adjusted(verifier, rough);
  return shape && holds(verifier, shape.motion()) ? shape : undefined;
}
