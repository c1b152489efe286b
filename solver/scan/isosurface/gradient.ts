/** The gradient and the smoothed grey value between two neighbouring voxels. */
import type { Slab } from './slab.ts';

/** Where `measureLink` leaves its results, after the gradient's three parts. */
export const SMOOTHED = 3;
export const FRACTION = 4;

const layers = new Int32Array(4);

/**
 * Measures the grey values `into[FRACTION]` of the way from voxel (i, j, k) to the next along
 * `axis`. The gradient is by central differences, smoothed 1 2 1 across (Sobel), and one-sided at
 * the volume's border. The value is smoothed 1 2 1 along every axis; at the border it is NaN.
 */
export function measureLink(
  slab: Slab,
  i: number,
  j: number,
  k: number,
  axis: number,
  into: Float64Array,
): void {
  const { voxels, places } = slab;
  const second = axis === 2 ? 0 : axis + 1;
  const third = axis === 0 ? 2 : axis - 1;
  const x = i + slab.firstPlace[0];
  const y = j + slab.firstPlace[1];
  const z = k + slab.firstPlace[2];
  const along = axis === 0 ? x : axis === 1 ? y : z;
  const u = axis === 0 ? y : axis === 1 ? z : x;
  const v = axis === 0 ? z : axis === 1 ? x : y;
  const left = places[u - 1];
  const middle = places[u];
  const right = places[u + 1];
  const back = places[v - 1];
  const centre = places[v];
  const front = places[v + 1];
  for (let layer = 0; layer < 4; layer++) layers[layer] = places[along + layer - 1];
  const after = into[FRACTION];
  const before = 1 - after;
  // At the border a difference spans one voxel instead of two.
  const firstSpan = layers[0] === layers[1] ? 2 * before : before;
  const lastSpan = layers[2] === layers[3] ? 2 * after : after;
  let slope = 0;
  let slopeU = 0;
  let slopeV = 0;
  let grey = 0;
  for (let layer = 0; layer < 4; layer++) {
    const start = layers[layer];
    const backLeft = voxels[start + back + left];
    const backRight = voxels[start + back + right];
    const frontLeft = voxels[start + front + left];
    const frontRight = voxels[start + front + right];
    const centreLeft = voxels[start + centre + left];
    const centreRight = voxels[start + centre + right];
    const backRow = backLeft + 2 * voxels[start + back + middle] + backRight;
    const frontRow = frontLeft + 2 * voxels[start + front + middle] + frontRight;
    const whole =
      backRow + frontRow + 2 * (centreLeft + 2 * voxels[start + centre + middle] + centreRight);
    const weight =
      layer === 0 ? before : layer === 1 ? 1 + before : layer === 2 ? 1 + after : after;
    const span = layer & 1 ? lastSpan : firstSpan;
    slope += layer < 2 ? -span * whole : span * whole;
    slopeU +=
      weight * (backRight - backLeft + 2 * (centreRight - centreLeft) + frontRight - frontLeft);
    slopeV += weight * (frontRow - backRow);
    grey += weight * whole;
  }
  const oneSidedU = (left === middle) !== (middle === right);
  const oneSidedV = (back === centre) !== (centre === front);
  into[axis] = slope / 32;
  into[second] = oneSidedU ? slopeU / 16 : slopeU / 32;
  into[third] = oneSidedV ? slopeV / 16 : slopeV / 32;
  const atBorder = oneSidedU || oneSidedV || layers[0] === layers[1] || layers[2] === layers[3];
  into[SMOOTHED] = atBorder ? NaN : grey / 64;
}
