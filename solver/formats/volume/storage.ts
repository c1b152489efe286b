/** Where a volume's voxels lie in a file, as its header states it. */
import type { VoxelType } from '../../../shared/volume.ts';
import { bytesOf } from '../../scan/voxels/volume.ts';

/** The `skip` which says that the voxels are the last bytes of the data. */
export const AT_END = -1;

export type Encoding = 'deflate' | 'bzip2' | 'text';

export interface VoxelStorage {
  path: string;
  size: number[];
  type: VoxelType;
  bigEndian?: boolean;
  /** Where the data start in the file. */
  start?: number;
  encoding?: Encoding;
  /** Bytes before the voxels, counted after unpacking. */
  skip?: number;
  /** Where a format lets a little follow the voxels, that is noted here instead of refused. */
  warnings?: string[];
}

export const byteCount = ({ size, type }: Pick<VoxelStorage, 'size' | 'type'>): number =>
  size.reduce((product, count) => product * count, bytesOf(type));
