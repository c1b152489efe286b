/** The interface that every volume format implements. */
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
  /** The voxel size, with NaN for an axis whose spacing is not stated. */
  voxel?: number[];
  origin?: Vector;
  /** The directions of the axes, which may have any length. */
  axes?: Vector[];
  /** The name of the unit of `voxel` and `origin`. */
  unit?: string;
  warnings?: string[];
  /** The header, then each data file, where the data are apart from the header. */
  files?: string[];
}

export interface VolumeFormat {
  /** Its extensions, in lower case and with the dot. */
  extensions: string[];
  recognizes?(head: Buffer): boolean;
  open(file: InputFile, options: ReadOptions): Promise<StatedVolume>;
  /** Opens a folder from its files in natural order. Gives undefined if they are not of this format. */
  openFolder?(paths: string[], options: ReadOptions): Promise<StatedVolume | undefined>;
}
