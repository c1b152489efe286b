import type { Vector } from '../../../shared/vector.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import type { SliceSource } from '../../scan/voxels/volume.ts';
import type { InputFile } from '../common/file.ts';

/** What a file states, in its own unit. */
export interface StatedVolume {
  size: number[];
  type: VoxelType;
  slices: SliceSource[];
  /** NaN for an axis whose spacing is not stated. */
  voxel?: number[];
  origin?: Vector;
  /** Of any length. */
  axes?: Vector[];
  /** The name of the unit of `voxel` and `origin`. */
  unit?: string;
  warnings?: string[];
  /** Where the data are apart from the header: the header, then each data file. */
  files?: string[];
}

export interface VolumeFormat {
  /** In lower case, with the dot. */
  extensions: string[];
  recognizes?(head: Buffer): boolean;
  open(file: InputFile, options: ReadOptions): Promise<StatedVolume>;
  /** Given a folder's files in natural order. Undefined if they are not of this format. */
  openFolder?(paths: string[], options: ReadOptions): Promise<StatedVolume | undefined>;
}
