/** A CT volume as the window and the solver both see it: its grid, options, histogram and slices. */
import type { Vector } from './vector.ts';

export const voxelTypes = [
  'uint8',
  'int8',
  'uint16',
  'int16',
  'uint32',
  'int32',
  'float32',
  'float64',
] as const;
export type VoxelType = (typeof voxelTypes)[number];

/** Voxel (i, j, k) has its centre at origin + i·voxel[0]·axes[0] + j·voxel[1]·axes[1] + …, in mm. */
export interface VolumeGrid {
  /** Columns, rows and slices. A single image has one slice, and is a 2D scan. */
  size: number[];
  voxel: number[];
  origin: Vector;
  axes: Vector[];
}

/** The box around the voxels' centres, in millimetres. */
export function extentOf({ size, voxel, origin, axes }: VolumeGrid): { min: Vector; max: Vector } {
  const [min, max] = [Math.min, Math.max].map((extreme) =>
    origin.map((start, part) =>
      axes.reduce(
        (sum, axis, at) => sum + extreme(0, axis[part] * voxel[at] * (size[at] - 1)),
        start,
      ),
    ),
  );
  return { min, max };
}

export interface VolumeDescription extends VolumeGrid {
  /** The grey value that separates air from material. Absent where the volume shows no surface. */
  threshold?: number;
  /** One standard deviation of the blur of its edges, in mm. It includes that of the voxels' own size. */
  blur?: number;
}

/** What a result records of the volume that its points came from. */
export type VolumeSettings = Pick<VolumeDescription, 'voxel' | 'threshold' | 'blur'>;

export function settingsOf(volume?: VolumeSettings): { volume?: VolumeSettings } {
  if (!volume) return {};
  const { voxel, threshold, blur } = volume;
  return { volume: { voxel, threshold, blur } };
}

/** Voxel indices, both ends included. */
export interface VoxelBox {
  min: number[];
  max: number[];
}

/** What a volume's file may leave unsaid. */
export interface VolumeOptions {
  /** The voxel size, in the scan's unit: one number for cubes, or one an axis. */
  voxel?: number[];
  /** The columns, rows and slices of a raw file. */
  size?: number[];
  type?: VoxelType;
  bigEndian?: boolean;
  /** Reverses the grey values, for a volume whose air is brighter than its material. */
  invert?: boolean;
}

export interface SurfaceOptions {
  /** Replaces the automatic threshold. */
  iso?: number;
  maxPoints?: number;
  crop?: VoxelBox;
}

export const DEFAULT_MAX_POINTS = 10_000_000;

/** The grey values of a sample of the voxels. Bin b starts at `low + b * binWidth`. */
export interface Histogram {
  low: number;
  binWidth: number;
  counts: Uint32Array;
}

export interface VolumeSurvey extends VolumeDescription {
  histogram: Histogram;
  /** The grey values that the automatic threshold lies between. */
  air?: number;
  material?: number;
  warnings: string[];
}

export interface SliceRequest {
  /** The slice lies across this axis: 0, 1 or 2. */
  axis: number;
  index: number;
  /** The most pixels that a side of the image may have. */
  longestSide?: number;
}

/** Rows run along the first of the slice's two axes. */
export interface SliceImage {
  width: number;
  height: number;
  /** Pixel (x, y) shows voxel (x, y) × step. */
  step: number;
  values: Float32Array;
}

/** The window's slices leave out rows and columns evenly, until no side is longer than this. */
export const SLICE_PIXELS = 1024;
