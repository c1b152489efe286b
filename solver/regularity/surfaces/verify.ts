/**
 * Judges a symmetry on the points. It fails where a whole neighbourhood of them lands off the
 * surface, however small a share of the scan that is; a stray point alone decides nothing.
 */
import type { Isometry } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { distance, vectorAt, type Vector } from '../../../shared/vector.ts';
import { anchoredAt, motionOf, type Shape } from '../../geometry/shape.ts';
import { displacesBore } from './displaced.ts';
import type { Patches } from '../search/congruent-faces.ts';
import { register, type Contact } from '../../geometry/registration.ts';
import { NEIGHBOURHOOD, OFF_SURFACE, SPARSE, type ScanSurface } from './scan-surface.ts';
import { gapTo, projectOnto } from './surface.ts';

/** Samples spread by area, from each face however small, and from the unassigned points. */
const AREA_SAMPLES = 400;
const FACE_SAMPLES = 8;
const LOOSE_SAMPLES = 400;
/** As a share of the size: how far a rough symmetry may miss, and the share of samples that may miss more. */
const ROUGH_MISS = 0.05;
const ROUGH_FAILURES = 0.12;
const SCREENED = 48;
const REGISTERED = 300;

export interface Witness {
  scan: ScanSurface;
  patches: Patches;
  /** Indices of points, in a random order. */
  samples: number[];
  /** Those of the samples that are spread evenly by area. */
  even: number[];
  centre: Vector;
  /** The greatest distance of a sample from the centre. */
  size: number;
}

export function witnessOf(scan: ScanSurface, patches: Patches): Witness {
  const { labels, positions } = scan;
  const count = labels.length;
  const random = seededRandom(count);
  const onSurface = (index: number): boolean => {
    if (scan.patchAt(index)) return true;
    if (scan.gather(index) > SPARSE * scan.reach) return false;
    const { surface, scatter } = scan.localPlane();
    const [x, y, z] = vectorAt(positions, index);
    return Math.abs(gapTo(surface, x, y, z)) < 2 * scatter;
  };
  const even = Array.from({ length: AREA_SAMPLES }, () => random.below(count)).filter(onSurface);

  // A reservoir for each label; the unassigned points have the first.
  const pools: number[][] = [];
  const seen = new Int32Array(scan.byLabel.length + 1);
  const sum = [0, 0, 0];
  for (let index = 0; index < count; index++) {
    const slot = scan.patchAt(index) ? labels[index] + 1 : 0;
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
  return { scan, patches, samples, even, centre, size };
}

/** How far a point lands from the surface, in mm. */
export function missOf(
  { scan, size }: Witness,
  { linear: m, offset }: Isometry,
  index: number,
  reach?: number,
): number {
  const x = scan.positions[3 * index];
  const y = scan.positions[3 * index + 1];
  const z = scan.positions[3 * index + 2];
  return scan.miss(
    m[0] * x + m[1] * y + m[2] * z + offset[0],
    m[3] * x + m[4] * y + m[5] * z + offset[1],
    m[6] * x + m[7] * y + m[8] * z + offset[2],
    Math.max(2 * ROUGH_MISS * size, 2 * scan.reach),
    reach,
  );
}

/** A point may land as far from the surface as it lies from its own. */
function landsOff(witness: Witness, motion: Isometry, index: number, reach?: number): boolean {
  const { scan } = witness;
  const miss = missOf(witness, motion, index, reach);
  const { scatter } = scan;
  if (miss <= OFF_SURFACE * scatter) return false;
  const patch = scan.patchAt(index);
  if (!patch) return true;
  const [x, y, z] = vectorAt(scan.positions, index);
  return (
    miss - Math.abs(gapTo(patch.surface, x, y, z)) > OFF_SURFACE * Math.max(scatter, patch.scatter)
  );
}

/** Whether most of the point's neighbourhood lands off the surface. */
export function breaksAt(witness: Witness, motion: Isometry, index: number): boolean {
  if (!landsOff(witness, motion, index)) return false;
  const { scan } = witness;
  const reach = Math.max(scan.reach, scan.gather(index));
  const around = [...scan.indices];
  const loose = around.filter((each) => !scan.patchAt(each)).length;
  if (reach > SPARSE * scan.reach && loose > NEIGHBOURHOOD / 4) return false;
  const off = around.filter((each) => landsOff(witness, motion, each, reach));
  return off.length >= 0.75 * NEIGHBOURHOOD;
}

export function holds(witness: Witness, motion: Isometry): boolean {
  if (witness.samples.some((index) => breaksAt(witness, motion, index))) return false;
  return !displacesBore(witness.patches, motion);
}

/** The share of the area that lands on the surface. */
export function coverageOf(witness: Witness, motion: Isometry): number {
  const { even } = witness;
  return even.filter((index) => !landsOff(witness, motion, index)).length / (even.length || 1);
}

function registered(witness: Witness, start: Shape): Shape {
  const { scan, size, samples, centre } = witness;
  let shape = anchoredAt(start, centre);
  for (const share of [0.4, 0.1, 0.02, 0]) {
    const motion = motionOf(shape, 1);
    const contacts: Contact[] = [];
    for (const index of samples.slice(0, share > 0 ? REGISTERED / 2 : 2 * REGISTERED)) {
      missOf(witness, motion, index, Math.max(scan.reach, 2 * share * ROUGH_MISS * size));
      if (!scan.surface) continue;
      const point = scan.positions.subarray(3 * index, 3 * index + 3);
      const patch = scan.patchAt(index);
      const positions = patch ? projectOnto(patch.surface, point) : point;
      contacts.push({ positions, power: 1, surface: scan.surface, allowed: 2 * scan.scatter });
    }
    const slack = share * ROUGH_MISS * size;
    for (const part of [1, 0.5]) shape = register(shape, contacts, size, part * slack).shape;
  }
  return shape;
}

/** Adjusts a rough symmetry to the points, unless many of them miss by far. */
export function refine(witness: Witness, rough: Shape): Shape | undefined {
  const motion = motionOf(rough, 1);
  const limit = Math.max(ROUGH_MISS * witness.size, witness.scan.reach);
  let failures = 0;
  for (const index of witness.samples.slice(0, SCREENED)) {
    if (missOf(witness, motion, index) > limit && ++failures > ROUGH_FAILURES * SCREENED)
      return undefined;
  }
  return registered(witness, rough);
}

/** The symmetry of the whole scan that lies near a rough one, if there is any. */
export function confirm(witness: Witness, rough: Shape): Shape | undefined {
  const shape = refine(witness, rough);
  return shape && holds(witness, motionOf(shape, 1)) ? shape : undefined;
}
