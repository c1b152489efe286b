/** What every type of measurement is given, and what it answers. */
import { InputError } from '../../../shared/errors.ts';
import type { Measurement } from '../../../shared/measurement.ts';
import { addScaled, dot, vectorsOf, type Vector } from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import { rangeAlong } from '../../math/ranges.ts';
import type { Freedom } from '../faces/freedom.ts';
import type { OwnFace } from '../faces/own-faces.ts';

export interface Feature extends OwnFace {
  name: string;
  /** Where it should be: as the aligned nominal has it, or else as the fitted model has. */
  ideal: Surface;
  /** Whether anything but its own points says where it should be. */
  located: boolean;
  /** The points that a zone must hold: with its dents and bumps, and filtered if that was asked for. */
  extracted(): Float64Array;
}

export interface Task {
  measurement: Measurement;
  faces: Feature[];
  datums: Feature[];
  /** Every motion of the part. */
  motions: Freedom;
}

interface Reading {
  value: number;
  uncertainty?: number;
  note?: string;
}

export type Gauge = (task: Task) => Reading;

/** Refuses a face that is not of the kind that a measurement `needs`. */
export function unsuited({ name, surface }: Feature, needs: string): never {
  throw new InputError(`it needs ${needs}, and "${name}" is a ${surface.type}`);
}

/** The two ends of a face's least-squares axis. */
export function axisEnds({ surface: { point, direction }, whole }: Feature): Vector[] {
  return rangeAlong(vectorsOf(whole), direction).map((height) =>
    addScaled(point, direction, height - dot(point, direction)),
  );
}

/** Whether a face is the same all along its axis, as only a cylinder is. */
export function isCylinder(surface: Surface): boolean {
  return surface.hasAxis && surface.hasRadius && !surface.hasCentre;
}
