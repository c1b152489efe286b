/**
 * What the window may ask of the application, in either host.
 *
 * Every route is `POST /api/<name>` on the page's own origin, with a JSON body. `Routes` answer
 * with JSON and `ArrayRoutes` with the bytes of a typed array; a failure has a status of 400 or
 * more and a `Failure` as its body. The loopback address ends in `?token=…`: leave it in the
 * address, so that a reload works, and send it back in `TOKEN_HEADER`. Electron has no token.
 */
import type { Congruences } from './brep-analysis.ts';
import type { CopyOffset } from './copy-offsets.ts';
import type { Edit, EditReport, GrowPreview, GrowRequest } from './edits.ts';
import type { Measurement } from './measurement.ts';
import type { Model } from './model.ts';
import type { ExportOptions, ExportOutcome, SolidView } from './operations.ts';
import type { Overlay } from './overlay.ts';
import type { ExampleSummary, ProjectSummary, RecentProject, UnsavedWork } from './project.ts';
import type { FittedCopy, FitResult } from './result.ts';
import type { OpenOptions } from './scan-options.ts';
import type { SectionPreview, SectionRequest } from './section.ts';
import type { StepAnalysis, StepShape } from './step-model.ts';
import type { VolumeSurvey, VoxelBox } from './volume.ts';

export const TOKEN_PARAMETER = 'token';
export const TOKEN_HEADER = 'x-nfold-token';

/** The one route whose body is a file, named by `?name=`. It answers with the path of a copy. */
export const DROP_ROUTE = 'drop';

export type FailureCode =
  /** Bad input: the message names the place and the cause. */
  | 'input'
  | 'cancelled'
  /** Another job is running. */
  | 'busy'
  /** Unsaved work would be lost. Ask, then repeat with `discard`. */
  | 'unsaved'
  /** A file would be replaced. Ask, then repeat with `overwrite`. */
  | 'exists'
  | 'forbidden'
  | 'internal';

export interface Failure {
  code: FailureCode;
  message: string;
}

export interface Job {
  id: number;
  /** Such as "Fitting" or "Opening engine.csv". */
  title: string;
  status: 'running' | 'done' | 'cancelled' | 'failed';
  stage: string;
  /** How much of the stage is done, from 0 to 1. */
  fraction: number;
  /** Why it failed. */
  error?: string;
}

export interface ApplicationState {
  /** Rises with every change. Of two states, keep the one with the higher revision. */
  revision: number;
  project: ProjectSummary;
  /** The running job, or else the last one. The application starts the first job itself. */
  job?: Job;
  examples: ExampleSummary[];
  /** Projects that were opened lately, the latest first. */
  recent: RecentProject[];
  unsaved: UnsavedWork[];
  /** Why no copy of unsaved work can be kept, while none can. */
  recoveryFailure?: string;
}

export interface FolderListing {
  path: string;
  /** Absent at the root. */
  parent?: string;
  separator: string;
  /** Folders first, then files, each in natural order; hidden ones are left out. */
  entries: { name: string; path: string; folder: boolean; bytes: number; modified: number }[];
  /** Shortcuts, such as the home folder. */
  places: { name: string; path: string }[];
}

type Route<Request, Response> = { request: Request; response: Response };
type Nothing = Record<string, never>;

/** A route marked "Job" answers when its work is over; meanwhile `state` reports its progress. */
export interface Routes {
  /** Waits until the revision is past `after`, or some seconds have gone by. Call it in a loop. */
  state: Route<{ after?: number }, ApplicationState>;
  /**
   * Job. By extension: a project replaces the open one; a scan or STEP model is added to it and becomes the
   * active scan; a model goes to the active scan. Several files are one job and one undo step.
   */
  open: Route<{ paths: string[]; discard?: boolean } & OpenOptions, ApplicationState>;
  /** Job. Replaces the open project with a bundled example, and fits it if it has a model. */
  openExample: Route<{ id: string; discard?: boolean }, ApplicationState>;
  newProject: Route<{ discard?: boolean }, ApplicationState>;
  /** Job. Replaces the open project with one of the state's `unsaved`. */
  restoreUnsaved: Route<{ id: string; discard?: boolean }, ApplicationState>;
  discardUnsaved: Route<{ id: string }, ApplicationState>;
  /** Makes an earlier fit, with its model and segmentation, the current one. */
  restoreFit: Route<{ fitId: string }, ApplicationState>;
  selectScan: Route<{ scanId: string }, ApplicationState>;
  renameScan: Route<{ scanId: string; name: string }, ApplicationState>;
  removeScan: Route<{ scanId: string }, ApplicationState>;
  /** Multiplies the lengths of a cloud or mesh that was read in the wrong unit. Its model and fits go. */
  rescaleScan: Route<{ scanId: string; factor: number }, ApplicationState>;
  /** Says which segments are hidden: these, and no others. */
  hideSegments: Route<{ scanId: string; labels: number[] }, ApplicationState>;
  /** The grey values of a scan's volume, with the automatic threshold. */
  volumeSurvey: Route<{ scanId: string }, VolumeSurvey>;
  /**
   * Job. Finds a volume's surface again: without `iso` at the automatic threshold, without `crop`
   * in all of it, and without `voxel` (in millimetres) at the present size. Without `invert`, the
   * grey values keep their sense.
   */
  resurface: Route<
    { scanId: string; iso?: number; crop?: VoxelBox; voxel?: number[]; invert?: boolean },
    ApplicationState
  >;
  /** Job. Says where a scan's volume has moved to. */
  locateVolume: Route<{ scanId: string; path: string }, ApplicationState>;
  /** What a section would hold. It runs as a job only for `auto`. */
  previewSection: Route<{ scanId: string; section: SectionRequest }, SectionPreview>;
  /** Job. Adds the section to the project as its active scan. */
  createSection: Route<{ scanId: string; section: SectionRequest }, ApplicationState>;
  /** Job. A fit that ends in a conflict is kept like any other: see its status. */
  fit: Route<{ scanId: string }, ApplicationState>;
  /** Job. Finds the scan's segments and model, and fits it. */
  reconstruct: Route<
    { scanId: string; tolerance?: number; splines?: boolean; freeform?: boolean },
    ApplicationState
  >;
  /** One undo step, with a provisional refit. It waits for earlier edits, and is no job. */
  edit: Route<{ scanId: string; edit: Edit }, ApplicationState & EditReport>;
  /** The face that the edit `grow` would add, if any. */
  previewGrow: Route<{ scanId: string } & GrowRequest, { face?: GrowPreview }>;
  /** Replaces the model's measurements and takes them, as one undo step. It waits like an edit. */
  measure: Route<{ scanId: string; measurements: Measurement[] }, ApplicationState>;
  /** Adds those of a file, as `--measure` does. */
  openMeasurements: Route<{ scanId: string; path: string }, ApplicationState>;
  saveMeasurements: Route<{ scanId: string; path: string; overwrite?: boolean }, ApplicationState>;
  /** Makes the scan's next edit quick. */
  prepareEdits: Route<{ scanId: string }, Nothing>;
  /** Job. Aligns a DXF, STEP file, result or project to the scan, assigns its points, and fits. */
  fitNominal: Route<{ scanId: string; path: string }, ApplicationState>;
  /** Job. Finds a STEP model's symmetries and congruent groups again, to `tolerance` mm. */
  analyseStep: Route<{ scanId: string; tolerance: number }, ApplicationState>;
  stepShape: Route<{ cloudId: string }, StepShape>;
  stepAnalysis: Route<{ analysisId: string }, StepAnalysis>;
  /** Job. The faces of its groups are the fit's labels. */
  scanCongruence: Route<{ fitId: string }, Congruences>;
  /** Stops the running job, whose own request then fails as `cancelled`. */
  cancel: Route<Nothing, ApplicationState>;
  undo: Route<Nothing, ApplicationState>;
  redo: Route<Nothing, ApplicationState>;
  /** Job. Saves to `path` or, without one, to the project's own file. */
  save: Route<{ path?: string; overwrite?: boolean }, ApplicationState>;
  /** Job. The extension of `path` picks one of `fileTypes.result` or `fileTypes.points`. */
  export: Route<
    {
      fitId: string;
      path: string;
      content: 'result' | 'points';
      /** Where a drawing cuts a 3D model, as `parseSection` reads it. */
      cut?: string;
      overwrite?: boolean;
    } & Pick<ExportOptions, 'observed' | 'align' | 'depth' | 'faces'>,
    ExportOutcome
  >;
  /** How far each copy of a pattern is from its ideal place. */
  copyOffsets: Route<{ fitId: string }, CopyOffset[]>;
  /** The fit's segments, each fitted alone: with no symmetry and no constraint. */
  freeFit: Route<{ fitId: string }, FittedCopy[]>;
  model: Route<{ modelId: string }, Model>;
  result: Route<{ fitId: string }, FitResult>;
  /** Being JSON, its typed arrays arrive as plain ones: use only their indices and length. */
  overlay: Route<{ fitId: string }, Overlay>;
  /**
   * What STEP and STL would hold of a 3D fit, with plain arrays as in `overlay`. It takes seconds, but is no
   * job. It fails as `cancelled` if an edit outdates the fit, or another solid is asked for meanwhile.
   */
  solid: Route<{ fitId: string } & Pick<ExportOptions, 'observed'>, SolidView>;
  /** Lists a folder for the window's own file dialog: `path`, or else the one last used. */
  folder: Route<{ path?: string }, FolderListing>;
}

/** Routes that answer with a typed array, which has one entry a point, in the cloud's order. */
export interface ArrayRoutes {
  /** Three numbers a point, measured from the middle of the cloud's bounding box. */
  positions: Route<{ cloudId: string }, Float32Array>;
  /** Three numbers a point; empty where the cloud has none. */
  normals: Route<{ cloudId: string }, Float32Array>;
  labels: Route<{ segmentationId: string }, Int32Array>;
  /** Each point's signed distance from the fit, in mm; NaN for a point that was not fitted. */
  deviations: Route<{ fitId: string }, Float32Array>;
  /** Each point's distance from the fit's nominal, positive for more material; empty if it has none. */
  nominalDeviations: Route<{ fitId: string }, Float32Array>;
  /** An exception to one entry a point: the scan's triangles, as `unpackShadedMesh` reads them. */
  shadedMesh: Route<{ cloudId: string }, Uint32Array>;
  /** Another: a `SliceImage`'s `values`, at most `SLICE_PIXELS` a side. */
  volumeSlice: Route<{ scanId: string; axis: number; index: number }, Float32Array>;
}

export interface FileType {
  name: string;
  /** Lower case, without the dot. */
  extensions: string[];
}

export const fileTypes = {
  project: [{ name: 'Nfold project', extensions: ['nfold'] }],
  scan: [
    {
      name: 'Point cloud or mesh',
      extensions: [
        'csv',
        'tsv',
        'xyz',
        'xyzn',
        'txt',
        'asc',
        'pts',
        'ptx',
        'pwn',
        'ply',
        'pcd',
        'las',
        'laz',
        'stl',
        'obj',
        'off',
        '3mf',
      ],
    },
    {
      name: 'CT volume',
      extensions: [
        'tif',
        'tiff',
        'btf',
        'bmp',
        'png',
        'nii',
        'gz',
        'uint16_scv',
        'uint8_scv',
        'nrrd',
        'nhdr',
        'mhd',
        'mha',
        'dcm',
        'vgi',
        'pcr',
        'vol',
        'rek',
        'raw',
      ],
    },
  ],
  step: [{ name: 'STEP model', extensions: ['step', 'stp', 'p21'] }],
  nominal: [
    { name: 'DXF drawing', extensions: ['dxf'] },
    { name: 'STEP model', extensions: ['step', 'stp'] },
    { name: 'Earlier result', extensions: ['json', 'nfold'] },
  ],
  model: [{ name: 'Model or result', extensions: ['json'] }],
  measurements: [{ name: 'List of measurements', extensions: ['json'] }],
  result: [
    { name: 'DXF profile', extensions: ['dxf'] },
    { name: 'STEP solid or faces', extensions: ['step', 'stp'] },
    { name: 'STL mesh', extensions: ['stl'] },
    { name: 'SVG profile', extensions: ['svg'] },
    { name: 'CSV dimensions', extensions: ['csv'] },
    { name: 'HTML report', extensions: ['html', 'htm'] },
    { name: 'JSON result', extensions: ['json'] },
  ],
  points: [
    { name: 'CSV points with deviations', extensions: ['csv'] },
    { name: 'PLY points with deviations', extensions: ['ply'] },
  ],
} satisfies Record<string, FileType[]>;

export const menuNames = ['File', 'Edit', 'Model', 'View'] as const;

/** One of the window's commands, for the native menu. */
export interface MenuEntry {
  id: string;
  title: string;
  menu: (typeof menuNames)[number];
  /** A line separates entries of different groups. */
  group: number;
  /** A key combination such as "Ctrl+S". The native menu then handles it. */
  shortcut?: string;
  enabled: boolean;
  checked?: boolean;
}

/**
 * `window.nfold`, under Electron only. There the native menu owns the shortcuts that it is given,
 * and the host asks before closing on unsaved work. Without it, the window does both, and shows
 * its own file dialog on the `folder` route.
 */
export interface NativeBridge {
  /** Empty if the user backs out. */
  chooseFilesToOpen(options: {
    title: string;
    types: FileType[];
    folder?: boolean;
  }): Promise<string[]>;
  /** The dialog has asked before naming a file that exists, so send `overwrite`. */
  chooseFileToSave(options: {
    title: string;
    types: FileType[];
    name: string;
  }): Promise<string | undefined>;
  pathOfDroppedFile(file: File): string;
  setMenu(entries: MenuEntry[]): void;
  onMenuCommand(listener: (id: string) => void): void;
  /** The user's choices, by name. Every desktop window shares them. */
  readPreferences(): Record<string, string>;
  keepPreferences(chosen: Record<string, string>): void;
}
