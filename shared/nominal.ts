/** What fitting against a nominal reports beside the fit. */
import type { FreeformGeometry } from './freeform.ts';
import type { PrimitiveGeometry } from './geometry.ts';
import { describeOperand } from './model.ts';
import type { Vector } from './vector.ts';

/** One face of the nominal, compared with that face's own points. */
export interface NominalFace {
  label: number;
  id: string;
  copy: number[];
  points: number;
  /** The points' mean deviation, positive for more material. Absent where the scan lacks the face. */
  offset?: number;
  /** How far its centre, or the middle of its axis, is from the nominal's. */
  position?: number;
  /** One standard deviation. It is large for a shallow arc, whose centre its points hardly fix. */
  positionUncertainty?: number;
  /** The greatest distance of its own fitted surface from the nominal's. */
  departure?: number;
  /** The nominal's surface, aligned with the scan. */
  geometry: PrimitiveGeometry | FreeformGeometry;
}

/** A patch of the scan that is on no face of the nominal. */
export interface StrayPatch {
  /** Its centroid. */
  point: Vector;
  points: number;
  /** Its largest deviation: positive for material that the nominal lacks. */
  deviation: number;
}

export interface NominalDimension {
  /** The id of the primitive or symmetry that is measured. */
  id: string;
  /** A field such as `radius`, or `offset`, `position`, `pitch`, `distance from …`, `angle to …`. */
  dimension: string;
  unit: 'mm' | 'degrees';
  nominal: number;
  actual: number;
  /** Actual less nominal. */
  difference: number;
  /** One standard deviation of the actual value, where the fit gives one. */
  uncertainty?: number;
}

export interface NominalComparison {
  /** The nominal's file. */
  name: string;
  /** Carries the nominal onto the scan: 16 numbers, row by row. */
  matrix: number[];
  /** The faces that it was aligned on, where they were given. */
  datums?: string[];
  /** The mean distance of the assigned points from the aligned nominal, and from the fit. */
  meanBefore: number;
  meanAfter: number;
  /** The share of the scan's points that lie on no primitive of the nominal. */
  unassignedShare: number;
  dimensions: NominalDimension[];
  /** These two are absent from the results of earlier releases. */
  faces?: NominalFace[];
  strays?: StrayPatch[];
}

/** A face's name, as measurements and `--datums` take it: `hole[3]`. */
export function describeFace({ id, copy }: Pick<NominalFace, 'id' | 'copy'>): string {
  return describeOperand(copy.length > 0 ? { id, copy } : id);
}

export function missingFaces({ faces = [] }: NominalComparison): NominalFace[] {
  return faces.filter(({ offset }) => offset === undefined);
}

export const departureOf = ({ departure = 0 }: NominalFace): number => departure;
