import type { Cloud, Labels } from './cloud.ts';

export type ScanKind = 'points' | 'mesh' | 'volume';

/** What a scan file holds, in millimetres. */
export interface Scan {
  kind: ScanKind;
  cloud: Cloud;
  labels?: Labels;
  /** What the reader assumed or left out, in the user's words. */
  warnings: string[];
}

/** The units that a file which states none may be given. */
export const millimetresPer = { mm: 1, um: 0.001, m: 1000, in: 25.4 } as const;
export type Unit = keyof typeof millimetresPer;
