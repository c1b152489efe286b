/** TIFF: one image, or a file of many pages. */
import { InputError } from '../../../shared/errors.ts';
import { AXES } from '../../../shared/vector.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import type { InputFile } from '../common/file.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';
import { stacked } from './image-stack.ts';
import { storedSlices } from './stored-voxels.ts';
import { isTiff, readDirectory } from './tiff-directory.ts';
import { pageOf } from './tiff-page.ts';
import { imageJField, omeField, scaleOfTiff } from './tiff-scale.ts';

/** Bits of a page's subfile type. */
const THUMBNAIL_OR_MASK = 0b101;
const WHITE_IS_ZERO = 0;
/** The values of the Orientation tag that reverse the columns, reverse the rows, and swap the two. */
const orientations = { columns: [2, 3, 7, 8], rows: [3, 4, 6, 7], swapped: [5, 6, 7, 8] };

/** How many images the description says that there are; NaN if it does not. */
function statedImages(description: string, [width, height]: number[]): number {
  const shape = /"shape": \[([\d, ]+)\]/.exec(description)?.[1];
  if (!shape || !description.includes('"truncated": true'))
    return Number(imageJField(description, 'images'));
  return shape.split(',').reduce((product, count) => product * Number(count), 1) / (width * height);
}

function refuseHyperstack(description: string): void {
  const counts = [
    ...['channels', 'slices', 'frames'].map((key) => imageJField(description, key)),
    ...['SizeC', 'SizeZ', 'SizeT'].map((key) => omeField(description, key)),
  ];
  if (counts.filter((count) => Number(count) > 1).length > 1) {
    throw new InputError('this stack has several channels or times; save one of them alone');
  }
}

function turnOf(orientation = 1): Pick<StatedVolume, 'axes' | 'flipped'> {
  const { columns, rows, swapped } = orientations;
  return {
    axes: swapped.includes(orientation) ? [AXES[1], AXES[0], AXES[2]] : AXES,
    flipped: [columns.includes(orientation), rows.includes(orientation), false],
  };
}

async function open(file: InputFile): Promise<StatedVolume> {
  const directory = await readDirectory(file);
  const { bigEndian, description } = directory;
  refuseHyperstack(description);
  const images = directory.pages.filter(
    ({ subfileType }) => !((subfileType?.[0] ?? 0) & THUMBNAIL_OR_MASK),
  );
  if (images.length === 0) throw new InputError('the file holds no image');
  const pages = images.map((tags): StatedVolume => {
    const { size, source } = pageOf(tags, file, bigEndian);
    const turn = turnOf((tags.orientation ?? images[0].orientation)?.[0]);
    return { size, type: source.type, slices: [source], ...turn };
  });
  const stack = stacked(pages, (index) => `page ${index + 1}`);
  stack.whiteIsZero = images[0].photometric?.[0] === WHITE_IS_ZERO;
  const count = statedImages(description, stack.size);
  const [first] = stack.slices;
  if (count > pages.length && 'offset' in first) {
    // ImageJ past 4 GB, and tifffile on request, list only the first page. The others follow it.
    const size = (stack.size = checkedSize(stack.size.with(2, count)));
    const storage = { path: file.path, size, type: stack.type, bigEndian, start: first.offset };
    stack.slices = await storedSlices({ ...storage, warnings: [] });
  }
  return { ...stack, ...scaleOfTiff({ ...directory, pages: images }, stack.size[2]) };
}

export const tiffFormat: VolumeFormat = {
  extensions: ['.tif', '.tiff', '.btf'],
  recognizes: (head) => isTiff(head) && head.toString('latin1', 128, 132) !== 'DICM',
  open,
};
