/** The copies of each primitive: those that were scanned, and those that symmetries imply. */
import { InputError } from '../../../shared/errors.ts';
import { invert, movePositions, type Isometry } from '../../../shared/isometry.ts';
import { limits } from '../../../shared/limits.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import {
  entriesOf,
  type FitResult,
  type FittedFreeform,
  type FittedPrimitive,
} from '../../../shared/result.ts';
import {
  allCopies,
  motionTo,
  symmetriesOf,
  type Symmetry,
} from '../../geometry/symmetries/symmetry.ts';
import { measureSegments } from '../../scan/points/segments.ts';
import type { CopyName } from '../../topology/profile.ts';

export interface PlacedCopy {
  name: CopyName;
  /** Carries the base primitive to this copy. */
  isometry: Isometry;
}

export interface ScannedCopy extends PlacedCopy {
  /** The copy's points, carried back to the base primitive. */
  positions: Float64Array;
}

/** Copies of one primitive that differ only in their rotation and mirror indices. */
export interface Orbit<Entry = FittedPrimitive> {
  primitive: Entry;
  rotates: boolean;
  /** The copies that were scanned, of which there is at least one. `ghosts` are the others. */
  scanned: ScannedCopy[];
  ghosts: PlacedCopy[];
}

/** Geometry within this many mm is the same. Constraints hold a hundred times tighter. */
export const EXACT = 1e-6;
/** Almost no point lies more than this many times the rms from its primitive. */
const NOISE_WIDTH = 4;

/** The distance, in mm, below which the scan cannot tell geometry apart. */
export function noiseTolerance(result: FitResult): number {
  return Math.max(NOISE_WIDTH * result.rms, EXACT);
}

function ghostsOf({ primitive, scanned }: Orbit<{ id: string }>, under: Symmetry[]): PlacedCopy[] {
  const reduced = ({ name }: PlacedCopy): string =>
    name.copy.map((index, level) => under[level].reduce(index)).join();
  const present = new Set(scanned.map(reduced));
  return allCopies(under, (level) => [scanned[0].name.copy[level]])
    .filter((copy) => !present.has(copy.join()))
    .map((copy) => ({ name: { primitive: primitive.id, copy }, isometry: motionTo(under, copy) }));
}

function orbitKey(under: Symmetry[], copy: number[]): string {
  return copy.filter((_, level) => under[level].period === Infinity).join();
}

/** How many copies there are once every rotation and mirror is completed. */
export function completedCopyCount(result: FitResult): number {
  return entriesOf(result).reduce((total, primitive) => {
    const under = symmetriesOf(result, primitive);
    const orbits = new Set(primitive.copies.map(({ copy }) => orbitKey(under, copy))).size;
    return (
      total +
      under.reduce((count, { period }) => (period < Infinity ? count * period : count), orbits)
    );
  }, 0);
}

/** Every primitive's orbits. With `observed`, they have no ghosts. */
export function findOrbits(scan: FittedScan, observed: boolean): Orbit[] {
  return orbitsOf(scan, scan.result.primitives, observed);
}

/** The orbits of some of a result's primitives or freeforms. */
export function orbitsOf<Entry extends FittedPrimitive | FittedFreeform>(
  scan: FittedScan,
  entries: Entry[],
  observed: boolean,
): Orbit<Entry>[] {
  if (entries.length === 0) return [];
  const { result } = scan;
  const count = observed ? 0 : completedCopyCount(result);
  if (count > limits.copies) {
    throw new InputError(
      `Completing the symmetries makes ${count} copies, and the limit is ${limits.copies}. ` +
        'Export only the scanned copies (--observed).',
    );
  }
  const { byLabel } = measureSegments(scan.cloud, scan.labels);
  return entries.flatMap((primitive) => {
    const under = symmetriesOf(result, primitive);
    const rotates = under.some(({ type }) => type === 'rotation');
    const orbits = new Map<string, Orbit<Entry>>();
    for (const { label, copy } of primitive.copies) {
      const positions = byLabel.get(label)?.stored;
      if (!positions) continue;
      const key = orbitKey(under, copy);
      const orbit = orbits.get(key) ?? { primitive, rotates, scanned: [], ghosts: [] };
      orbits.set(key, orbit);
      const isometry = motionTo(under, copy);
      orbit.scanned.push({
        name: { primitive: primitive.id, copy, label },
        isometry,
        positions: movePositions(invert(isometry), positions),
      });
    }
    if (!observed) for (const orbit of orbits.values()) orbit.ghosts = ghostsOf(orbit, under);
    return [...orbits.values()];
  });
}
