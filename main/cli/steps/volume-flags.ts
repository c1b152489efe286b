/** The flags that describe a volume and steer the search for its surface. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { limits } from '../../../shared/limits.ts';
import { DEFAULT_MAX_POINTS, voxelTypes } from '../../../shared/volume.ts';

const numbersOf = (text: string): number[] =>
  text.split(/[,x×]/).map((word) => (word.trim() ? Number(word) : NaN));

function parseVoxel(text: string): number[] {
  const voxel = numbersOf(text);
  // Two numbers could as well be one with a decimal comma.
  if ([1, 3].includes(voxel.length) && voxel.every((length) => length > 0 && length < Infinity))
    return voxel;
  throw new InvalidArgumentError(
    'Give one positive length or three, with decimal points: 0.05 or 0.05,0.05,0.1.',
  );
}

function parseSize(text: string): number[] {
  const size = numbersOf(text);
  if ([2, 3].includes(size.length) && size.every((count) => Number.isInteger(count) && count > 0))
    return size;
  throw new InvalidArgumentError('Give columns, rows and slices, such as 512,512,300.');
}

function parseIso(text: string): number {
  if (text.trim() && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a grey value, such as 21500 or 0.35.');
}

function parseMaxPoints(text: string): number {
  const count = Number(text);
  if (Number.isInteger(count) && count >= 1 && count <= limits.points) return count;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${limits.points}.`);
}

export function addVolumeFlags(command: Command): void {
  command
    .option('--voxel <size>', "a volume's voxel size: 0.05 or 0.05,0.05,0.1", parseVoxel)
    .option('--iso <grey>', "a volume's threshold; found automatically if left out", parseIso)
    .option(
      '--max-points <count>',
      `thin a volume's surface to this many; ${DEFAULT_MAX_POINTS} if left out`,
      parseMaxPoints,
    )
    .option('--size <voxels>', "a raw volume's columns, rows and slices: 512,512,300", parseSize)
    .addOption(new Option('--type <type>', "a raw volume's voxel type").choices(voxelTypes))
    .option('--big-endian', "a raw volume's most significant bytes come first")
    .option('--invert', "a volume's air is brighter than its material")
    .option('--no-invert', "a volume's material is the brighter, whatever its file says");
}
