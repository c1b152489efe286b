/**
 * The work that the solver does for the window and the command line alike. Inputs and outputs
 * survive a structured clone. An operation throws `InputError` for a fault in what it was given.
 */
import type { Cloud, Labels } from './cloud.ts';
import type { Model } from './model.ts';
import type { Overlay } from './overlay.ts';
import type { Progress } from './progress.ts';
import type { FitResult, SectionPlacement } from './result.ts';
import type { Scan, Unit } from './scan.ts';
import type { SectionRequest } from './section.ts';

/** A result with the points that it was fitted to. */
export interface FittedScan {
  cloud: Cloud;
  labels: Labels;
  result: FitResult;
}

export interface ScanOptions {
  /** For a file that states none. */
  unit?: Unit;
  /** Gives this section of the scan, in 2D, in place of the whole. */
  section?: SectionRequest;
}

export interface SectionInput extends Pick<Scan, 'cloud' | 'labels' | 'mesh'> {
  kind?: Scan['kind'];
  section: SectionRequest;
  /** For a plane that is being dragged: no sweep is sought, and a miss gives an empty cloud. */
  preview?: boolean;
}

export interface ExportOptions {
  /** Only the copies that were scanned. */
  observed?: boolean;
}

/** A section's placement passes on to the result. */
export interface FitInput extends SectionPlacement {
  cloud: Cloud;
  labels: Labels;
  model: Model;
  /** Put before the message of a model that does not suit its scan. */
  modelName?: string;
  /** How long the scan took to read, for the result's timings. */
  readMilliseconds?: number;
}

/** One entry a point: -1 and NaN where it was not fitted. */
export interface Deviations {
  labels: Labels;
  deviations: Float64Array;
}

export interface ExampleScan {
  title: string;
  cloud: Cloud;
  labels: Labels;
  model: Model;
}

type Signature<Input, Output> = { input: Input; output: Output };

/** An export's format follows from its path. It replaces the file whole, or leaves it untouched. */
export interface OperationTypes {
  readScan: Signature<{ path: string } & ScanOptions, Scan>;
  section: Signature<SectionInput, Scan>;
  readModel: Signature<{ path: string }, Model>;
  example: Signature<{ id: string }, ExampleScan>;
  fit: Signature<FitInput, FitResult>;
  deviations: Signature<FittedScan, Deviations>;
  overlay: Signature<FittedScan, Overlay>;
  exportResult: Signature<FittedScan & ExportOptions & { path: string }, { warnings: string[] }>;
  exportPoints: Signature<FittedScan & { path: string }, { warnings: string[] }>;
}

export type OperationName = keyof OperationTypes;
export type OperationInput<Name extends OperationName> = OperationTypes[Name]['input'];
export type OperationOutput<Name extends OperationName> = OperationTypes[Name]['output'];

export interface OperationContext {
  progress?: Progress;
}

export type Operation<Name extends OperationName> = (
  input: OperationInput<Name>,
  context: OperationContext,
) => Promise<OperationOutput<Name>>;

export type Operations = { [Name in OperationName]: Operation<Name> };
