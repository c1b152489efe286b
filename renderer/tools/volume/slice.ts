/** One slice of a volume, laid out in millimetres with voxel (0, 0) at the origin. */
import { cross, dot, scale, type Vector } from '../../../shared/vector.ts';
import { SLICE_PIXELS, type VolumeGrid } from '../../../shared/volume.ts';
import { pointsNear, type DisplayCloud } from '../../drawing/display-cloud.ts';
import type { Colour } from '../../drawing/palette.ts';

export interface SlicePlace {
  axis: number;
  index: number;
}

const MOST_POINTS = 40_000;
/** How far material is tinted. */
const TINT = 0.38;

/** The volume's axes that run to the right and upwards. */
export const axesAcross = (axis: number): number[] => [0, 1, 2].filter((other) => other !== axis);

/** As the solver thins a slice. */
export function layoutOf({ size }: VolumeGrid, axis: number): { step: number; pixels: number[] } {
  const sides = axesAcross(axis).map((other) => size[other]);
  const step = Math.ceil(Math.max(...sides) / SLICE_PIXELS);
  return { step, pixels: sides.map((side) => Math.ceil(side / step)) };
}

export function placeOfVoxel({ origin, axes, voxel }: VolumeGrid, indices: number[]): Vector {
  return origin.map((start, part) =>
    axes.reduce((sum, axis, at) => sum + axis[part] * voxel[at] * indices[at], start),
  );
}

/** The points of the surface that lie within the slice. */
export function surfaceIn(
  cloud: DisplayCloud,
  grid: VolumeGrid,
  { axis, index }: SlicePlace,
): number[] {
  const { axes, origin, voxel } = grid;
  // The dual basis gives lengths along axes that need not be square to one another.
  const planes = [axis, ...axesAcross(axis)].map((each) => {
    const across = cross(axes[(each + 1) % 3], axes[(each + 2) % 3]);
    const normal = scale(across, 1 / dot(across, axes[each]));
    return { normal, level: dot(origin, normal) + (each === axis ? index * voxel[axis] : 0) };
  });
  return pointsNear(cloud, planes, voxel[axis] / 2, MOST_POINTS);
}

/** Greys from black to white; with `tint`, those above its threshold are coloured. */
export function shade(
  values: Float32Array,
  [low, high]: number[],
  tint?: { threshold: number; colour: Colour },
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * values.length).fill(255);
  for (let at = 0; at < values.length; at++) {
    const grey = Math.min(255, (255 * (values[at] - low)) / (high - low));
    const colour = tint && values[at] > tint.threshold ? tint.colour : undefined;
    for (let channel = 0; channel < 3; channel++) {
      pixels[4 * at + channel] = colour ? grey + TINT * (colour[channel] - grey) : grey;
    }
  }
  return pixels;
}
