/** The copies of each primitive: those that were scanned, and those that symmetries imply. */
import type { Cloud, Labels } from '../../../shared/cloud.ts';
import { InputError } from '../../../shared/errors.ts';
import type { SymmetryGeometry } from '../../../shared/geometry.ts';
import { copyIsometry, invert, movePositions, type Isometry } from '../../../shared/isometry.ts';
import { limits } from '../../../shared/limits.ts';
import { symmetriesOf, type FitResult, type FittedPrimitive } from '../../../shared/result.ts';

/** A fit with the points that it was made from. */
export interface FittedScan {
  cloud: Cloud;
  labels: Labels;
  result: FitResult;
}

export interface CopyName {
  primitive: string;
  copy: number[];
  /** Absent for a ghost: a copy that was not scanned. */
  label?: number;
}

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
export interface Orbit {
  primitive: FittedPrimitive;
  rotates: boolean;
  /** Never empty. */
  scanned: ScannedCopy[];
  ghosts: PlacedCopy[];
}

/** Millimetres. Geometry this close is the same: constraints hold a hundred times tighter. */
export const EXACT = 1e-6;
/** Almost no point lies more than this many times the rms from its primitive. */
const NOISE_WIDTH = 4;

/** Millimetres. The scan cannot tell apart geometry that is closer than this. */
export function noiseTolerance(result: FitResult): number {
  return Math.max(NOISE_WIDTH * result.rms, EXACT);
}

function positionsByLabel({ cloud, labels }: FittedScan): Map<number, Float64Array> {
  const groups = new Map<number, { size: number; positions: Float64Array }>();
  for (let index = 0; index < labels.length; index++) {
    const group = groups.get(labels[index]);
    if (group) group.size += 3;
    else groups.set(labels[index], { size: 3, positions: new Float64Array(0) });
  }
  for (const group of groups.values()) {
    group.positions = new Float64Array(group.size);
    group.size = 0;
  }
  for (let index = 0; index < labels.length; index++) {
    const group = groups.get(labels[index])!;
    for (let axis = 0; axis < 3; axis++) {
      group.positions[group.size++] = cloud.positions[3 * index + axis];
    }
  }
  return new Map([...groups].map(([label, { positions }]) => [label, positions]));
}

/** After how many copies a symmetry repeats. A translation never does. */
function period(symmetry: SymmetryGeometry): number | undefined {
  if (symmetry.type === 'translation') return undefined;
  return symmetry.type === 'mirror' ? 2 : symmetry.order;
}

function ghostsOf({ primitive, scanned }: Orbit, under: SymmetryGeometry[]): PlacedCopy[] {
  const reduce = (index: number, level: number): number => {
    const count = period(under[level]);
    return count ? ((index % count) + count) % count : index;
  };
  const present = new Set(scanned.map(({ name }) => name.copy.map(reduce).join()));
  let copies: number[][] = [[]];
  under.forEach((symmetry, level) => {
    const count = period(symmetry);
    const indices = count ? [...Array(count).keys()] : [scanned[0].name.copy[level]];
    copies = copies.flatMap((copy) => indices.map((index) => [...copy, index]));
  });
  return copies
    .filter((copy) => !present.has(copy.join()))
    .map((copy) => ({
      name: { primitive: primitive.id, copy },
      isometry: copyIsometry(under, copy),
    }));
}

function orbitKey(under: SymmetryGeometry[], copy: number[]): string {
  return copy.filter((_, level) => !period(under[level])).join();
}

/** How many copies there are once every rotation and mirror is completed. */
export function completedCopyCount(result: FitResult): number {
  return result.primitives.reduce((total, primitive) => {
    const under = symmetriesOf(result, primitive);
    const orbits = new Set(primitive.copies.map(({ copy }) => orbitKey(under, copy))).size;
    return total + under.reduce((count, symmetry) => count * (period(symmetry) ?? 1), orbits);
  }, 0);
}

/** With `observed`, the orbits have no ghosts. */
export function findOrbits(scan: FittedScan, observed: boolean): Orbit[] {
  const { result } = scan;
  const count = observed ? 0 : completedCopyCount(result);
  if (count > limits.copies) {
    throw new InputError(
      `Completing the symmetries makes ${count} copies, and the limit is ${limits.copies}. ` +
        'Export only the scanned copies (--observed).',
    );
  }
  const byLabel = positionsByLabel(scan);
  return result.primitives.flatMap((primitive) => {
    const under = symmetriesOf(result, primitive);
    const rotates = under.some(({ type }) => type === 'rotation');
    const orbits = new Map<string, Orbit>();
    for (const { label, copy } of primitive.copies) {
      const positions = byLabel.get(label);
      if (!positions) continue;
      const key = orbitKey(under, copy);
      const orbit = orbits.get(key) ?? { primitive, rotates, scanned: [], ghosts: [] };
      orbits.set(key, orbit);
      const isometry = copyIsometry(under, copy);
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
