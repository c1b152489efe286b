/**
 * The work that the solver does for the window and the command line alike. Inputs and outputs
 * survive a structured clone. An operation throws `InputError` for a fault in what it was given.
 */
import type {
  CongruenceOptions,
  Congruences,
  StepSymmetries,
  SymmetryOptions,
} from './brep-analysis.ts';
import type { Brep } from './brep.ts';
import type { Cloud, Labels } from './cloud.ts';
import type { CopyOffset } from './copy-offsets.ts';
import type { Edit, EditReport, GrowPreview, GrowRequest } from './edits.ts';
import type { Findings } from './findings.ts';
import type { Measurement, TakenMeasurement } from './measurement.ts';
import type { SurfaceMesh } from './mesh.ts';
import type { Model } from './model.ts';
import type { NominalComparison } from './nominal.ts';
import type { Overlay } from './overlay.ts';
import type { Progress } from './progress.ts';
import type { Alignment, FitResult, FittedCopy, SectionPlacement, SectionPlane } from './result.ts';
import type { Mesh, Scan, Unit } from './scan.ts';
import type { SectionRequest } from './section.ts';
import type { Vector } from './vector.ts';
import type {
  SliceImage,
  SliceRequest,
  SurfaceOptions,
  VolumeOptions,
  VolumeSettings,
  VolumeSurvey,
} from './volume.ts';

/** A result with the points that it was fitted to. */
export interface FittedScan {
  cloud: Cloud;
  labels: Labels;
  result: FitResult;
  /** After a fit against a nominal: each point's distance from it, positive for more material. */
  nominalDeviations?: Float64Array;
}

export interface InspectionInput {
  /** These are taken as well as any that a nominal lists. */
  measurements?: Measurement[];
  /** The volume that the points came from, whose blurred edges are kept out of measurements. */
  volume?: VolumeSettings;
}

export interface ScanOptions extends VolumeOptions, SurfaceOptions {
  /** A volume that shows no surface gives an empty cloud instead of an error. */
  allowEmpty?: boolean;
  /** Gives a volume's surface in pieces, never held whole, to a caller in this process that only writes it. */
  inPieces?: boolean;
  /** Gives a volume's surface as a mesh. The points of any mesh are then its vertices. */
  asMesh?: boolean;
  /** Saves reading the file a second time, where nothing will cite it. */
  skipChecksum?: boolean;
  /** The unit of a file that states none. */
  unit?: Unit;
  /** The unit to read a file in, whatever it states. */
  forceUnit?: Unit;
  /** A text table's columns, each by number or name: x, y and z in turn, or as `label=4`. */
  columns?: string[];
  /** Gives this section of the scan, in 2D, in place of the whole. */
  section?: SectionRequest;
}

export type UnitOptions = Pick<ScanOptions, 'unit' | 'forceUnit'>;

export interface SectionInput extends Pick<Scan, 'cloud' | 'labels' | 'mesh'> {
  kind?: Scan['kind'];
  section: SectionRequest;
  /** Set while a plane is being dragged: no sweep is sought, and a miss gives an empty cloud. */
  preview?: boolean;
}

export interface ExportOptions {
  /** Exports only the copies that were scanned. */
  observed?: boolean;
  /** Exports in the part's own coordinates, and not the scan's. */
  align?: boolean;
  /** Exports a 3D model as separate trimmed faces, and not as solids. */
  faces?: boolean;
  /** The depth in mm to which STEP and STL extrude a 2D profile, whatever the scan says. */
  depth?: number;
  /** Where DXF and SVG cut a 3D model, in the coordinates that are exported. */
  cut?: SectionRequest;
  /** The fit's solid, where it has been built already with these options. */
  built?: BuiltSolid;
  /** The file that the points were read from. */
  source?: { name: string; sha256?: string };
}

export interface Gap {
  kind: 'open' | 'tolerantEdge' | 'patch' | 'facets';
  point: Vector;
  /** The labels of the faces that meet there. */
  labels: number[];
  /** How far a tolerant edge may be from its faces, or how wide another gap is, in mm. */
  size: number;
}

export interface ShapeContents {
  /** A summary for the user: "1 solid with 51 faces, volume 69301.2 mm³", or "7 faces, not a solid". */
  description: string;
  solids: number;
  faces: number;
  /** The volume of the solids, in mm³. */
  volume: number;
  /** For a 3D model whose faces were sewn: each place that is open or approximate. */
  gaps?: Gap[];
  /** For the same: the rms of the scan's distances from the shape, and what 99% are within, in mm. */
  scanDistance?: { rms: number; p99: number };
}

/** What an exported drawing or shape holds. A drawing of a 3D model has the `plane` of its cut. */
export type ExportContents = ShapeContents | { description: string; plane?: SectionPlane };

/** What STEP and STL would hold, for the window. Only `warnings` is there if the faces cannot be sewn. */
export interface SolidView {
  warnings: string[];
  contents?: ShapeContents;
  /** Each face has its own vertices, so the edges are the sides that only one triangle has. */
  mesh?: Mesh & { faceStarts: Uint32Array };
  /** Each face's label, or −1 if the model does not have it. */
  faceLabels?: Int32Array;
}

/** A solid as it was built, with its STEP file, from which an export needs no second build. */
export type BuiltSolid = SolidView & { text?: string };

export interface ExportOutcome {
  warnings: string[];
  contents?: ExportContents;
  alignment?: Alignment;
}

/** A section's placement passes on to the result. */
export interface FitInput extends SectionPlacement, Pick<InspectionInput, 'volume'> {
  cloud: Cloud;
  labels: Labels;
  model: Model;
  /** The name that starts the error message if the model does not suit its scan. */
  modelName?: string;
  /** An earlier comparison of these points with a nominal, which stays aligned as it was. */
  compared?: { nominal: NominalComparison; nominalDeviations: Float64Array };
  /** How long the scan took to read, for the result's timings. */
  readMilliseconds?: number;
}

interface SearchInput {
  cloud: Cloud;
  /** How far the scan may depart from what is found, in mm. By default it follows from the measured noise. */
  tolerance?: number;
  /** The name that starts the error message if nothing is found in the scan. */
  name?: string;
  /** The volume that the points came from. */
  volume?: VolumeSettings;
}

type ReconstructInput = SearchInput &
  SectionPlacement &
  InspectionInput &
  Pick<FitInput, 'readMilliseconds'> & {
    /** Whether a section's freeform curves become splines. */
    splines?: boolean;
    /** Whether a 3D scan's freeform areas become patches, as they do by default. */
    freeform?: boolean;
  };

export interface NominalInput
  extends SectionPlacement, InspectionInput, Pick<FitInput, 'cloud' | 'readMilliseconds'> {
  /** With `result`, the file is not read. The units are the nominal's, not the scan's. */
  nominal: { path: string; result?: FitResult } & UnitOptions;
  /** The nominal's faces to align on, in order. */
  datums?: string[];
}

export interface Reconstruction extends Pick<FittedScan, 'nominalDeviations'> {
  labels: Labels;
  model: Model;
  /** The fit, with its `findings` or its comparison with a `nominal`. */
  result: FitResult;
}

/** Each point's label and signed deviation: -1 and NaN where it was not fitted. */
interface Deviations {
  labels: Labels;
  deviations: Float64Array;
}

interface ExampleScan {
  title: string;
  cloud: Cloud;
  labels: Labels;
  model: Model;
}

export interface EditInput {
  cloud: Cloud;
  labels?: Labels;
  model?: Model;
  /** The fit of this model to these labels. */
  result?: FitResult;
  findings?: Findings;
  edit: Edit;
}

export interface EditOutput extends EditReport {
  /** The name of the undo step. */
  title: string;
  /** Absent where they are unchanged. */
  labels?: Labels;
  /** Absent where no primitive is left. */
  model?: Model;
  /** A provisional fit. Absent where the model cannot be fitted. */
  result?: FitResult;
}

/** Fits again, from a result of the same model, on the moments that the solver has kept. */
export interface RefitInput extends FittedScan {
  model: Model;
  polish: boolean;
}

type Signature<Input, Output> = { input: Input; output: Output };

/** An export's format follows from its path. It replaces the file whole, or leaves it untouched. */
interface OperationTypes {
  readScan: Signature<{ path: string } & ScanOptions, Scan>;
  section: Signature<SectionInput, Scan>;
  surveyVolume: Signature<{ path: string } & ScanOptions, VolumeSurvey>;
  volumeSlice: Signature<{ path: string } & ScanOptions & SliceRequest, SliceImage>;
  /** Cuts the grey values; the surface's `cloud` tells how the section sweeps. */
  volumeSection: Signature<SectionInput & { volume: { path: string } & ScanOptions }, Scan>;
  writeVolumeExample: Signature<{ path: string }, void>;
  readModel: Signature<{ path: string }, Model>;
  example: Signature<{ id: string }, ExampleScan>;
  fit: Signature<FitInput, FitResult>;
  edit: Signature<EditInput, EditOutput>;
  previewGrow: Signature<Omit<EditInput, 'edit'> & GrowRequest, GrowPreview | undefined>;
  measure: Signature<FittedScan & { measurements: Measurement[] }, TakenMeasurement[]>;
  readMeasurements: Signature<{ path: string }, Measurement[]>;
  refit: Signature<RefitInput, FitResult>;
  mesh: Signature<SearchInput & Pick<Scan, 'kind' | 'mesh'>, SurfaceMesh>;
  /** Packed as `shaded-mesh.ts` says. A volume's triangles are found in its file. */
  shadedMesh: Signature<
    Pick<Scan, 'cloud' | 'mesh'> & { origin: Vector; volume?: { path: string } & ScanOptions },
    Uint32Array
  >;
  reconstruct: Signature<ReconstructInput, Reconstruction>;
  fitNominal: Signature<NominalInput, Reconstruction>;
  symmetry: Signature<SearchInput, Findings>;
  readStep: Signature<{ path: string; mesh?: boolean }, Brep>;
  stepExample: Signature<Record<string, never>, { title: string; brep: Brep }>;
  stepSymmetry: Signature<{ brep: Brep } & SymmetryOptions, StepSymmetries>;
  stepCongruence: Signature<{ brep: Brep } & CongruenceOptions, Congruences>;
  scanCongruence: Signature<FittedScan & CongruenceOptions, Congruences>;
  deviations: Signature<FittedScan, Deviations>;
  overlay: Signature<FittedScan, Overlay>;
  solid: Signature<FittedScan & Pick<ExportOptions, 'observed'>, BuiltSolid>;
  exportResult: Signature<FittedScan & ExportOptions & { path: string }, ExportOutcome>;
  exportPoints: Signature<FittedScan & ExportOptions & { path: string }, ExportOutcome>;
  freeFit: Signature<FittedScan, FittedCopy[]>;
  copyOffsets: Signature<FittedScan, CopyOffset[]>;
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
