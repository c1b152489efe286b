/** What a CT scanner does to a face, in mm. For any other scan these are 0. */
import type { VolumeSettings } from '../../../shared/volume.ts';

export interface CtErrors {
  /** Blur rounds an edge over this width. */
  margin: number;
  /** The most that blur takes off a corner. */
  rounding: number;
  /** One standard deviation of the error that all of a face's points share, as from beam hardening. */
  bias: number;
}

const IN_VOXELS: CtErrors = { margin: 3, rounding: 1, bias: 0.1 };

export function ctErrors(volume?: VolumeSettings): CtErrors {
  const voxel = Math.max(...(volume?.voxel ?? [0]));
  return {
    margin: Number((IN_VOXELS.margin * voxel).toPrecision(3)),
    rounding: IN_VOXELS.rounding * voxel,
    bias: IN_VOXELS.bias * voxel,
  };
}
