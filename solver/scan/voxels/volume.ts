/** A volume is plain data that says where its voxels lie on disk, so any thread can read a slice. */
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { ScanScale } from '../../../shared/scan.ts';
import { cross, dot, scale, type Vector } from '../../../shared/vector.ts';
import type { VolumeGrid, VoxelType } from '../../../shared/volume.ts';

export const voxelArrays = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
} satisfies Record<VoxelType, unknown>;
export type Voxels = InstanceType<(typeof voxelArrays)[VoxelType]>;

export const bytesOf = (type: VoxelType): number => voxelArrays[type].BYTES_PER_ELEMENT;

interface StoredSlice {
  /** A path, or the descriptor of a temporary file. */
  file: string | number;
  type: VoxelType;
  bigEndian: boolean;
}

export interface PlainSlice extends StoredSlice {
  offset: number;
  /** Grey value = slope × stored value + intercept. */
  rescale?: { slope: number; intercept: number };
  /** Where only the low bits of each value count. */
  bitsStored?: number;
}

/** A TIFF page, in strips or tiles. */
export interface TiledSlice extends StoredSlice {
  tileWidth: number;
  tileHeight: number;
  offsets: number[];
  lengths: number[];
  compression: number;
  predictor: number;
  /** How many values a pixel has. The first `colours` of them are averaged. */
  samples: number;
  colours: number;
  /** The bits in a pixel, where they are fewer than 8. */
  packedBits?: number;
}

/** A file that is decoded whole. */
export interface PictureSlice extends StoredSlice {
  picture: 'bmp' | 'png';
  /** The file's length. */
  length: number;
}

export type SliceSource = PlainSlice | TiledSlice | PictureSlice;

export interface Volume extends VolumeGrid {
  /** The type of the arrays that `readSlice` fills. */
  type: VoxelType;
  slices: SliceSource[];
  /** Whether `readSlice` reverses the grey values. */
  inverted?: boolean;
  scale?: ScanScale;
  warnings: string[];
}

export const describeSize = (size: number[]): string => size.join(' × ');

/** Checks a stated size of two or three numbers against the limits, and returns it as three. */
export function checkedSize(stated: number[]): number[] {
  if (stated.length < 2 || stated.length > 3) {
    throw new InputError(`this is a ${stated.length}D array, not an image or a volume`);
  }
  const text = describeSize(stated);
  if (!stated.every((count) => Number.isInteger(count) && count > 0)) {
    throw new InputError(`the size ${text} is not made of positive whole numbers`);
  }
  const [width, height, depth = 1] = stated;
  for (const [count, limit, what] of [
    [width * height, limits.sliceVoxels, 'voxels a slice'],
    [depth, limits.slices, 'slices'],
    [width * height * depth, limits.voxels, 'voxels'],
  ] as const) {
    if (count <= limit) continue;
    throw new InputError(
      `the size ${text} is past the limit of ${limit.toLocaleString('en')} ${what}`,
    );
  }
  return [width, height, depth];
}

/** The move in space for one voxel along each axis. */
export function stepsOf({ axes, voxel }: VolumeGrid): Vector[] {
  return axes.map((axis, index) => scale(axis, voxel[index]));
}

/** The gradient in space of each voxel index: these carry normals, as the steps carry points. */
export function indexGradientsOf(grid: VolumeGrid): Vector[] {
  const [a, b, c] = stepsOf(grid);
  const determinant = dot(a, cross(b, c));
  return [cross(b, c), cross(c, a), cross(a, b)].map((row) => scale(row, 1 / determinant));
}
