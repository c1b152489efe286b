/** The interface that every scan format implements. */
import type { Scan } from '../../../shared/scan.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import type { InputFile } from './file.ts';

export interface ReadScan extends Scan {
  /** All that it was read from, where that may be more than the file that was named. */
  files?: string[];
}

export interface ScanFormat {
  /** Its extensions, in lower case and with the dot. */
  extensions: string[];
  /** Whether a file that starts with these bytes is of this format, whatever its name. */
  recognizes?(head: Buffer): boolean;
  read(file: InputFile, options: ReadOptions & { extension: string }): Promise<ReadScan>;
  /** Reads a scan that is a folder of files. Gives undefined if this folder is not of this format. */
  readFolder?(path: string, options: ReadOptions): Promise<Scan | undefined>;
}

export const READING = 'Reading the scan';
