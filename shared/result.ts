/** A model with the answers filled in. It is itself a valid model. */
import type { Dimension } from './cloud.ts';
import { counted } from './counted.ts';
import type { Findings } from './findings.ts';
import type { FreeformGeometry, PatchGeometry, SplineGeometry } from './freeform.ts';
import type { PrimitiveGeometry, SymmetryGeometry } from './geometry.ts';
import type { TakenMeasurement, Verdict } from './measurement.ts';
import type { ModelConstraint, ModelCopy } from './model.ts';
import type { NominalComparison } from './nominal.ts';
import type { Vector } from './vector.ts';
import type { VolumeSettings } from './volume.ts';

export type FitStatus = 'converged' | 'conflict' | 'notConverged';
export type ConstraintState = 'held' | 'redundant' | 'conflict';

export interface Certainty {
  /**
   * One standard deviation, by field. For a position or step it is the root sum of squares of its
   * components (mm), for a direction an angle (degrees). A translation also has its `length`'s.
   */
  uncertainty: Record<string, number>;
  /** The fields that the data leave free. They have no uncertainty. */
  undetermined: string[];
}

/** A box around a copy's points: its middle, and half of each of its edges. */
export interface Bounds {
  middle: Vector;
  halfEdges: Vector[];
}

interface CopyStatistics {
  points: number;
  rms: number;
  /** Largest minus smallest deviation. */
  form: number;
  /** Says which part of the primitive was scanned, so that the result can serve as a nominal. */
  bounds?: Bounds;
}

export type FittedCopy = ModelCopy & PrimitiveGeometry & CopyStatistics;
export type FittedPrimitive = PrimitiveGeometry &
  Certainty & { id: string; under: string[]; copies: FittedCopy[] };
export type FittedFreeformCopy<Geometry = FreeformGeometry> = ModelCopy & Geometry & CopyStatistics;
/** Its geometry is the base copy's. */
export type FittedFreeform<Geometry = FreeformGeometry> = Geometry & {
  id: string;
  under: string[];
  copies: FittedFreeformCopy<Geometry>[];
};
export type FittedSymmetry = SymmetryGeometry & Certainty & { id: string };

export interface FittedConstraint extends ModelConstraint {
  /** The largest violation, in millimetres or degrees. */
  error: number;
  state: ConstraintState;
}

/** How long each stage took, in milliseconds. */
export interface Timings {
  read: number;
  moments: number;
  /** Finding start values. */
  start: number;
  solve: number;
  polish: number;
  /** The stages of a reconstruction. The last includes its fits. */
  segment?: number;
  symmetry?: number;
  constraints?: number;
  total: number;
}

/** A section's plane. Its 2D x runs along `xAxis`, and y along `normal` × `xAxis`. */
export interface SectionPlane {
  point: Vector;
  normal: Vector;
  xAxis: Vector;
}

/** The part is its section drawn along the plane's normal, between these heights above the plane. */
export interface ExtrusionSweep {
  type: 'extrusion';
  from: number;
  to: number;
  /** Set where an end face was not scanned, so that its height is only where the points stop. */
  openEnds?: boolean;
}

/**
 * The part is its section turned about this axis, in the section's 2D frame. An automatic section
 * lies to the left of the axis; one through a given plane lies on both sides.
 */
interface RevolutionSweep {
  type: 'revolution';
  point: Vector;
  direction: Vector;
}

export type Sweep = ExtrusionSweep | RevolutionSweep;

/** Where a section lies in its 3D scan, and how it sweeps out the part, if it does. */
export interface SectionPlacement {
  plane?: SectionPlane;
  sweep?: Sweep;
}

/** How an exported result was moved out of its scan's coordinates. */
export interface Alignment {
  /** Sixteen numbers, row by row, that take a point (x, y, z, 1) of the scan to its new place. */
  matrix: number[];
  /** What was put where: `the axis of "teeth" on Z`. */
  datums: string[];
}

/** A face, or in 2D a segment, whose deviations have a pattern or are far above the scan's noise. */
export interface PoorFace {
  label: number;
  /** The id of its primitive. */
  id: string;
  /** A point of the scan where it fits badly. */
  point: Vector;
  rms: number;
  description: string;
}

/** How well a result explains its scan. */
export interface Quality {
  /** The share of the scan's area, in 2D its length, that lies on a face and within `band` of it: 0 to 1. */
  explained: number;
  /** One standard deviation of what differs from a point to its neighbours, in mm. */
  noise: number;
  band: number;
  /** The worst comes first. */
  poorFaces: PoorFace[];
}

export interface FitResult extends SectionPlacement {
  format: 'nfold-result';
  version: 1;
  status: FitStatus;
  dimension: Dimension;
  points: number;
  rms: number;
  mean: number;
  max: number;
  constraintError: number;
  warnings: string[];
  timings: Timings;
  /** A provisional result has none, nor has one that an earlier release saved. */
  quality?: Quality;
  /** For a CT scan. */
  volume?: VolumeSettings;
  nominal?: NominalComparison;
  measurements?: TakenMeasurement[];
  /** Set where a measurement has limits. */
  verdict?: Verdict;
  symmetries: FittedSymmetry[];
  primitives: FittedPrimitive[];
  /** Splines in 2D, and patches in 3D. A result that has none may leave the list out. */
  freeforms?: FittedFreeform[];
  constraints: FittedConstraint[];
  /** Each least set of constraints, by index, that cannot hold together. Its last was left out of the fit. */
  conflicts?: number[][];
  /** Set where the model was found by reconstructing the scan. */
  findings?: Findings;
  alignment?: Alignment;
  /** Marks a quick refit on the points' moments, shown until the exact fit is done. It is never exported. */
  provisional?: true;
}

/** "97.2% of the scan's area lies within 0.1 mm of the model; 2 faces fit poorly" */
export function describeQuality({ quality, dimension }: FitResult): string | undefined {
  if (!quality) return undefined;
  const { explained, band, poorFaces } = quality;
  const [face, extent] = dimension === 2 ? ['segment', 'length'] : ['face', 'area'];
  const poor = counted(poorFaces.length, `${face} fits`, `${face}s fit`);
  return (
    `${(Math.floor(1000 * explained) / 10).toFixed(1)}% of the scan's ${extent} lies within ` +
    `${Number(band.toPrecision(2))} mm of the model${poorFaces.length > 0 ? `; ${poor} poorly` : ''}`
  );
}

export function fittedSplines({
  freeforms = [],
}: Pick<FitResult, 'freeforms'>): FittedFreeform<SplineGeometry>[] {
  return freeforms.filter((each): each is FittedFreeform<SplineGeometry> => each.type === 'spline');
}

/** Every scanned copy of every primitive. */
export function copiesOf(result: Pick<FitResult, 'primitives'>): FittedCopy[] {
  return result.primitives.flatMap(({ copies }) => copies);
}

/** The primitives, and then the freeforms. */
export function entriesOf({
  primitives,
  freeforms = [],
}: Pick<FitResult, 'primitives' | 'freeforms'>): (FittedPrimitive | FittedFreeform)[] {
  return [...primitives, ...freeforms];
}

/** Every scanned copy of every primitive and freeform. */
export function allCopiesOf(
  result: Pick<FitResult, 'primitives' | 'freeforms'>,
): (FittedCopy | FittedFreeformCopy)[] {
  return entriesOf(result).flatMap<FittedCopy | FittedFreeformCopy>(({ copies }) => copies);
}

/** The patches among a result's freeforms. */
export function patchesIn(result: Pick<FitResult, 'freeforms'>): FittedFreeform<PatchGeometry>[] {
  return (result.freeforms ?? []).filter(
    (each): each is FittedFreeform<PatchGeometry> => each.type === 'patch',
  );
}

/** The point count, rms and largest form error of a primitive or freeform, over all of its copies. */
export function pooledStatistics({ copies }: { copies: CopyStatistics[] }): {
  points: number;
  form?: number;
  rms?: number;
} {
  const points = copies.reduce((sum, copy) => sum + copy.points, 0);
  if (points === 0) return { points };
  const squares = copies.reduce((sum, copy) => sum + copy.points * copy.rms ** 2, 0);
  const form = copies.reduce((most, copy) => Math.max(most, copy.form), 0);
  return { points, form, rms: Math.sqrt(squares / points) };
}
