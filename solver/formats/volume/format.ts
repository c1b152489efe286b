/** The interface that every volume format implements. */
import type { Vector } from '../../../shared/vector.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import type { SliceSource } from '../../scan/voxels/volume.ts';
import type { InputFile } from '../common/file.ts';

/** What a file states of its scale. */
export interface StatedScale {
  /** The voxel size, with NaN for an axis whose spacing is not stated. */
  voxel?: number[];
  /** The name of the unit of `voxel` and `origin`: one for all axes, or one for each. */
  units?: (string | undefined)[];
  /** Where it is stated, if not in "the header". */
  source?: string;
  /** A warning about the voxel size, for a user who gives none. */
  doubt?: string;
}

/** What a file states, in its own unit. */
export interface StatedVolume extends StatedScale {
  size: number[];
  type: VoxelType;
  slices: SliceSource[];
  origin?: Vector;
  /** The directions of the axes, which may have any length. */
  axes?: Vector[];
  /** The axes along which the voxels are stored from the last to the first. */
  flipped?: boolean[];
  /** Whether the file says that its lowest value is white. */
  whiteIsZero?: boolean;
  warnings?: string[];
  /** The header, then each data file, where the data are apart from the header. */
  files?: string[];
}

export interface VolumeFormat {
  /** Its extensions, in lower case and with the dot. */
  extensions: string[];
  recognizes?(head: Buffer): boolean;
  open(file: InputFile, options: ReadOptions): Promise<StatedVolume>;
}
