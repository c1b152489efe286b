/** A scan as it is read from a file: its points, and whatever else the file holds. */
import type { Cloud, Labels } from './cloud.ts';
import type { SectionPlacement } from './result.ts';
import type { VolumeDescription } from './volume.ts';

export type ScanKind = 'points' | 'mesh' | 'volume' | 'step';

export interface Mesh {
  /** Three numbers a vertex, in millimetres. For a dense mesh, the same array as the cloud's. */
  vertices: Float64Array;
  /** Three vertex indices a triangle, anticlockwise as seen from outside. */
  triangles: Uint32Array;
}

/** Where a scan's unit or voxel size came from. */
export interface ScanScale {
  /** In the user's words, such as "inches, from the column names". */
  source: string;
  /** Whether neither the file nor the user stated all of it. */
  assumed: boolean;
}

/** What a scan file holds, in millimetres. */
export interface Scan extends SectionPlacement {
  kind: ScanKind;
  cloud: Cloud;
  labels?: Labels;
  /** The points in pieces, if `inPieces` was asked for. `cloud` is then empty; a piece lasts until the next. */
  pieces?: { count: number; clouds(): Iterable<Cloud> };
  mesh?: Mesh;
  /** The file's checksum, in hexadecimal. */
  sha256?: string;
  volume?: VolumeDescription;
  scale?: ScanScale;
  /** What the reader assumed or left out, in the user's words. */
  warnings: string[];
}

/** The units that a file which states none may be given. */
export const millimetresPer = { mm: 1, um: 0.001, m: 1000, in: 25.4 } as const;
export type Unit = keyof typeof millimetresPer;
