import type { Slab } from './slab.ts';

/**
 * Adds `weight` × the gradient at voxel (i, j, k) to `sum`: central differences, smoothed 1 2 1
 * across (Sobel), and one-sided at the volume's border. In grey values a voxel.
 */
export function addGradient(
  slab: Slab,
  i: number,
  j: number,
  k: number,
  weight: number,
  sum: Float64Array,
): void {
  const { voxels, width, starts } = slab;
  const left = i > 0 ? -1 : 0;
  const right = i < slab.width - 1 ? 1 : 0;
  const back = j > 0 ? -width : 0;
  const front = j < slab.height - 1 ? width : 0;
  const below = k > 0 ? k - 1 : k;
  const above = k < slab.depth - 1 ? k + 1 : k;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let layer = -1; layer <= 1; layer++) {
    const centre = starts[layer < 0 ? below : layer > 0 ? above : k] + j * width + i;
    const backLeft = voxels[centre + back + left];
    const backRight = voxels[centre + back + right];
    const frontLeft = voxels[centre + front + left];
    const frontRight = voxels[centre + front + right];
    const middleLeft = voxels[centre + left];
    const middleRight = voxels[centre + right];
    const backRow = backLeft + 2 * voxels[centre + back] + backRight;
    const frontRow = frontLeft + 2 * voxels[centre + front] + frontRight;
    const share = layer === 0 ? 2 : 1;
    x += share * (backRight - backLeft + 2 * (middleRight - middleLeft) + frontRight - frontLeft);
    y += share * (frontRow - backRow);
    z += layer * (backRow + frontRow + 2 * (middleLeft + 2 * voxels[centre] + middleRight));
  }
  const factor = weight / 32;
  sum[0] += factor * (left && right ? x : 2 * x);
  sum[1] += factor * (back && front ? y : 2 * y);
  sum[2] += factor * (above - below === 2 ? z : 2 * z);
}
