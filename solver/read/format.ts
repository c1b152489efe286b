import type { Progress } from '../../shared/progress.ts';
import type { Scan, Unit } from '../../shared/scan.ts';
import type { SectionRequest } from '../../shared/section.ts';
import type { SurfaceOptions, VolumeOptions } from '../../shared/volume.ts';
import type { InputFile } from './file.ts';

export interface ReadOptions extends VolumeOptions, SurfaceOptions {
  /** A volume that shows no surface gives an empty cloud instead of an error. */
  allowEmpty?: boolean;
  /** Of a file that states none. Millimetres by default. */
  unit?: Unit;
  /** A reader that can cut more exactly than its points allow returns this section instead. */
  section?: SectionRequest;
  progress?: Progress;
}

export interface ScanFormat {
  /** In lower case, with the dot. */
  extensions: string[];
  /** Whether a file that starts with these bytes is of this format, whatever its name. */
  recognizes?(head: Buffer): boolean;
  read(file: InputFile, options: ReadOptions & { extension: string }): Promise<Scan>;
  /** For a format whose scan may be a folder of files. Undefined if this folder is not one. */
  readFolder?(path: string, options: ReadOptions): Promise<Scan | undefined>;
}

export const READING = 'Reading the scan';
