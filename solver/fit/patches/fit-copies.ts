/**
 * Fits each patch to the points of all its copies, folded onto the base. A symmetry that only patches are
 * under is fitted with them, in turn. A copy that departs from the others is left out of the shape.
 */
import { moveFreeform, type PatchGeometry } from '../../../shared/freeform.ts';
import { invert, movePoint, movePositions } from '../../../shared/isometry.ts';
import type { ModelCopy } from '../../../shared/model.ts';
import type { FitResult, FittedFreeform, FittedSymmetry } from '../../../shared/result.ts';
import { median } from '../../../shared/statistics.ts';
import { vectorsOf } from '../../../shared/vector.ts';
import { Registration } from '../../geometry/registration.ts';
import type { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { motionTo, type Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { linearRange } from '../../math/ranges.ts';
import { thinned } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { extentOf } from '../../scan/points/scale.ts';
import { chartedOn, fitPatch, type Fineness } from './fit-patch.ts';

export interface PatchCopy extends ModelCopy {
  positions: Float64Array;
  /** Points of its neighbours that it is to follow as well. */
  beyond?: Float64Array;
}

export interface PatchPoints {
  id: string;
  under: string[];
  /** The base copy's, to start from. */
  surface: PatchSurface;
  copies: PatchCopy[];
}

type Symmetries = Map<string, Symmetry>;

/** The most points that one patch is fitted to, and those with which its copies are judged and placed. */
const MOST_POINTS = 250_000;
const TRIAL_POINTS = 20_000;
const TURNS = 3;
/** A copy departs from the others if its rms is this many times their median, beyond what chance explains. */
const DEPARTING = 1.25;

function chainOf({ under }: PatchPoints, symmetries: Symmetries): Symmetry[] {
  return under.map((id) => symmetries.get(id)!);
}

function folded(under: Symmetry[], { copy }: PatchCopy, positions: Float64Array): Float64Array {
  return movePositions(invert(motionTo(under, copy)), positions);
}

function deviationsOf(surface: PatchSurface, positions: Float64Array): Float64Array {
  return new Float64Array(positions.length / 3).map((_, at) => surface.measureAt(positions, at));
}

function rmsOf(deviations: Float64Array): number {
  return Math.sqrt(sumOf(deviations, (each) => each * each) / deviations.length);
}

/** Which of the copies with these deviations depart from the others. It takes three to tell. */
function departing(deviations: Float64Array[]): boolean[] {
  const usual = median(deviations.map(rmsOf));
  return deviations.map(
    (own) => deviations.length > 2 && rmsOf(own) > usual * (DEPARTING + 3 / Math.sqrt(own.length)),
  );
}

function soundCopies(patch: PatchPoints, under: Symmetry[]): PatchCopy[] {
  const { surface, copies } = patch;
  if (copies.length < 3) return copies;
  const flags = departing(
    copies.map((copy) =>
      deviationsOf(surface, folded(under, copy, thinned(copy.positions, TRIAL_POINTS >> 3))),
    ),
  );
  return copies.filter((_, at) => !flags[at]);
}

/** The points of these copies on the base, at most so many. */
export function pooled(under: Symmetry[], copies: PatchCopy[], most: number): Float64Array {
  const parts = copies.flatMap((copy) =>
    [copy.positions, copy.beyond ?? new Float64Array()].map((each) => folded(under, copy, each)),
  );
  const all = new Float64Array(sumOf(parts, ({ length }) => length));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return thinned(all, most);
}

/** The symmetry after one step towards carrying its patches onto their copies. */
function adjusted(id: string, patches: PatchPoints[], symmetries: Symmetries): Symmetry {
  const start = symmetries.get(id)!;
  const own = patches.filter(({ under }) => under.includes(id));
  // To move one symmetry of a chain would misplace the copies that the other makes.
  if (own.length === 0 || own.some(({ under }) => under.length > 1)) return start;
  const registration = new Registration(start, extentOf(own[0].copies[0].positions).size);
  const total = sumOf(own, ({ copies }) => sumOf(copies, ({ positions }) => positions.length));
  for (const patch of own) {
    for (const { copy, positions } of soundCopies(patch, [start])) {
      const back = start.motion(-copy[0]);
      const share = Math.ceil((TRIAL_POINTS * positions.length) / total);
      for (const point of vectorsOf(thinned(positions, share)))
        registration.add(point, patch.surface.project(movePoint(back, point)), 1, -copy[0]);
    }
  }
  return registration.equations.stiffness > 0 ? registration.solve(1e-9) : start;
}

/** The patches and symmetries after the fit. Only the symmetries that are `free` move. */
export function fitCopies(
  start: PatchPoints[],
  given: Symmetries,
  free: string[],
  fineness: Fineness,
): { patches: PatchPoints[]; symmetries: Symmetries } {
  const symmetries = new Map(given);
  const refit = (patch: PatchPoints, most: number): PatchPoints => {
    const under = chainOf(patch, symmetries);
    const points = chartedOn(patch.surface, pooled(under, soundCopies(patch, under), most));
    return { ...patch, surface: fitPatch(points, fineness, patch.surface) };
  };
  let patches = start;
  for (let turn = 0; turn < TURNS; turn++) {
    patches = patches.map((patch) =>
      patch.copies.length > 1 ? refit(patch, TRIAL_POINTS) : patch,
    );
    for (const id of free) symmetries.set(id, adjusted(id, patches, symmetries));
  }
  return { patches: patches.map((patch) => refit(patch, MOST_POINTS)), symmetries };
}

/** The result with these patches and their symmetries. With `sampled`, deviations are estimated. */
export function withPatches(
  result: FitResult,
  { patches, symmetries }: { patches: PatchPoints[]; symmetries: Symmetries },
  sampled = false,
): FitResult {
  const { points: count, rms, mean, max } = result;
  const total = { points: count, squares: count * rms ** 2, absolute: count * mean, max };
  const warnings = [...result.warnings];
  const freeforms = patches.map((patch): FittedFreeform<PatchGeometry> => {
    const { id, surface } = patch;
    const [under, geometry] = [chainOf(patch, symmetries), surface.geometry()];
    const deviations = patch.copies.map((copy) =>
      deviationsOf(surface, folded(under, copy, thinned(copy.positions, sampled ? 256 : Infinity))),
    );
    const copies = patch.copies.map(({ label, copy, positions }, at) => {
      const [own, points] = [deviations[at], positions.length / 3];
      const [low, high] = linearRange(own);
      total.points += points;
      total.squares += points * rmsOf(own) ** 2;
      total.absolute += (points * sumOf(own, Math.abs)) / own.length;
      total.max = Math.max(total.max, high, -low);
      const placed = moveFreeform(motionTo(under, copy), geometry);
      return { label, copy, ...placed, points, rms: rmsOf(own), form: high - low };
    });
    const usual = median(copies.map((copy) => copy.rms)).toPrecision(2);
    const flags = departing(deviations);
    for (const { copy, label, rms: own } of copies.filter((_, at) => flags[at])) {
      warnings.push(
        `Copy [${copy.join(',')}] of "${id}" (label ${label}) departs from the others: its rms is ` +
          `${own.toPrecision(2)} mm, and theirs ${usual} mm. It was left out of the fit of their shape.`,
      );
    }
    return { id, ...geometry, under: patch.under, copies };
  });
  const added = [...new Set(patches.flatMap(({ under }) => under))]
    .filter((id) => !result.symmetries.some((each) => each.id === id))
    .map((id): FittedSymmetry => ({
      id,
      ...symmetries.get(id)!.geometry(),
      uncertainty: {},
      undetermined: [],
    }));
  return {
    ...result,
    points: total.points,
    rms: Math.sqrt(total.squares / total.points),
    mean: total.absolute / total.points,
    max: total.max,
    warnings,
    symmetries: [...result.symmetries, ...added],
    freeforms,
  };
}
