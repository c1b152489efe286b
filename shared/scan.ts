import type { Cloud, Labels } from './cloud.ts';

export type ScanKind = 'points' | 'mesh' | 'volume';

export interface Mesh {
  /** Three numbers a vertex, in millimetres. For a dense mesh, the same array as the cloud's. */
  vertices: Float64Array;
  /** Three vertex indices a triangle, anticlockwise as seen from outside. */
  triangles: Uint32Array;
}

/** What a scan file holds, in millimetres. */
export interface Scan {
  kind: ScanKind;
  cloud: Cloud;
  labels?: Labels;
  mesh?: Mesh;
  /** What the reader assumed or left out, in the user's words. */
  warnings: string[];
}

/** The units that a file which states none may be given. */
export const millimetresPer = { mm: 1, um: 0.001, m: 1000, in: 25.4 } as const;
export type Unit = keyof typeof millimetresPer;
