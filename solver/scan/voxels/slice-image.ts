/** A slice across any axis, for viewing. */
import { InputError } from '../../../shared/errors.ts';
import type { SliceImage } from '../../../shared/volume.ts';
import { newSlices, readSlice } from './slice.ts';
import type { Volume } from './volume.ts';

/** Leaves out rows and columns evenly, so that neither side is longer than `longestSide`. */
export function sliceImage(
  volume: Volume,
  axis: number,
  index: number,
  longestSide = Infinity,
): SliceImage {
  const { size } = volume;
  if (!(Number.isInteger(index) && index >= 0 && index < size[axis])) {
    throw new InputError(`there is no slice ${index} across axis ${axis}`);
  }
  const sides = size.filter((_, other) => other !== axis);
  const step = Math.max(1, Math.ceil(Math.max(...sides) / Math.max(1, longestSide)));
  const [width, height] = sides.map((side) => Math.ceil(side / step));
  const values = new Float32Array(width * height);
  const slice = newSlices(volume);
  const stride = axis === 0 ? step * size[0] : step;
  if (axis === 2) readSlice(volume, index, slice);
  for (let row = 0; row < height; row++) {
    if (axis !== 2) readSlice(volume, row * step, slice);
    const start = [index, index * size[0], row * step * size[0]][axis];
    for (let column = 0; column < width; column++)
      values[row * width + column] = slice[start + column * stride];
  }
  return { width, height, step, values };
}
