/** TIFF: one image, a file of many pages, or a folder of slices. */
import { basename, extname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { checkedSize, describeSize } from '../../scan/voxels/volume.ts';
import { withInputFile, type InputFile } from '../common/file.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';
import { storedSlices } from './stored-voxels.ts';
import { isTiff, readDirectory, type Directory } from './tiff-directory.ts';
import { pageOf } from './tiff-page.ts';

const extensions = ['.tif', '.tiff', '.btf'];
/** Bits of a page's subfile type. */
const THUMBNAIL_OR_MASK = 0b101;
const CENTIMETRE = 3;
/** Dots an inch that image programs write whatever the picture shows. */
const PRINT_RESOLUTIONS = [72, 96, 150, 300, 600];

/** ImageJ describes a stack in lines of `key=value`. */
const imageJField = (description: string, key: string): string | undefined =>
  description.startsWith('ImageJ')
    ? new RegExp(`^${key}=([^\\n\\0]*)`, 'm').exec(description)?.[1]
    : undefined;

const omeField = (description: string, key: string): string | undefined =>
  new RegExp(`\\s${key}="([^"]*)"`).exec(description)?.[1];

/** How many images the description says that there are; NaN if it does not. */
function statedImages(description: string, [width, height]: number[]): number {
  const shape = /"shape": \[([\d, ]+)\]/.exec(description)?.[1];
  if (!shape || !description.includes('"truncated": true'))
    return Number(imageJField(description, 'images'));
  return shape.split(',').reduce((product, count) => product * Number(count), 1) / (width * height);
}

function spacingOf({
  description,
  pages: [tags],
}: Directory): Pick<StatedVolume, 'voxel' | 'unit'> {
  if (omeField(description, 'PhysicalSizeX')) {
    const voxel = [...'XYZ'].map((axis) => Number(omeField(description, `PhysicalSize${axis}`)));
    return { voxel, unit: omeField(description, 'PhysicalSizeXUnit') ?? 'um' };
  }
  const pixel = [tags.xResolution, tags.yResolution].map((count) => 1 / (count?.[0] || NaN));
  const unit = imageJField(description, 'unit');
  if (unit && !/^pixel/.test(unit)) {
    return { voxel: [...pixel, Number(imageJField(description, 'spacing'))], unit };
  }
  const forPrint = [1, ...PRINT_RESOLUTIONS.map((dots) => dots / 2.54)].some(
    (dots) => Math.abs(dots * pixel[0] - 1) < 1e-3,
  );
  return tags.resolutionUnit?.[0] === CENTIMETRE && !forPrint ? { voxel: pixel, unit: 'cm' } : {};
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

type Stack = Pick<StatedVolume, 'size' | 'type' | 'slices'>;

function joined<Part extends Stack>(parts: Part[], nameOf: (index: number) => string): Part {
  const kindOf = ({ size, type }: Stack): string => `${describeSize(size.slice(0, 2))} of ${type}`;
  const odd = parts.findIndex((part) => kindOf(part) !== kindOf(parts[0]));
  if (odd >= 0) {
    throw new InputError(
      `${nameOf(odd)} is ${kindOf(parts[odd])}, but ${nameOf(0)} is ${kindOf(parts[0])}`,
    );
  }
  const slices = parts.flatMap((part) => part.slices);
  return { ...parts[0], size: checkedSize(parts[0].size.with(2, slices.length)), slices };
}

async function openFile(file: InputFile): Promise<StatedVolume> {
  const directory = await readDirectory(file);
  const { bigEndian, description } = directory;
  refuseHyperstack(description);
  const pages = directory.pages
    .filter(({ subfileType }) => !((subfileType?.[0] ?? 0) & THUMBNAIL_OR_MASK))
    .map((tags) => pageOf(tags, file, bigEndian))
    .map(({ size, source }) => ({ size, type: source.type, slices: [source] }));
  if (pages.length === 0) throw new InputError('the file holds no image');
  const stack = { ...joined(pages, (index) => `page ${index + 1}`), ...spacingOf(directory) };
  const images = statedImages(description, stack.size);
  const [first] = stack.slices;
  if (!(images > pages.length && 'offset' in first)) return stack;
  // ImageJ past 4 GB, and tifffile on request, list only the first page. The others follow it.
  const size = checkedSize(stack.size.with(2, images));
  const storage = { path: file.path, size, type: stack.type, bigEndian, start: first.offset };
  return { ...stack, size, slices: await storedSlices({ ...storage, warnings: [] }) };
}

const lastNumber = (path: string): number => Number(/(\d+)\D*$/.exec(basename(path))?.[1]);

/** Refuses a gap in the files' numbers, since a missing slice would shorten the part without a sign. */
function refuseGaps(paths: string[]): void {
  const numbers = paths.map(lastNumber);
  const steps = numbers.slice(1).map((number, at) => number - numbers[at]);
  const usual = steps.toSorted((a, b) => a - b)[(steps.length - 1) >> 1];
  const gap = steps.findIndex((step) => step !== usual);
  if (gap < 0 || !(usual > 0)) return;
  const [before, after] = [basename(paths[gap]), basename(paths[gap + 1])];
  throw new InputError(`the slices' numbers jump from ${before} to ${after}: a slice is missing`);
}

/** The files that are slices. Scanners leave previews and projections among them, under other names. */
function mainSeries(paths: string[]): string[] {
  const series = Map.groupBy(paths, (path) =>
    basename(path)
      .toLowerCase()
      .replace(/\d+(\D*)$/, '#$1'),
  );
  const [largest, second] = [...series.values()].sort((a, b) => b.length - a.length);
  if (largest.length === 1) return paths;
  if (second && second.length > largest.length / 2) {
    const names = `${basename(largest[0])}… and ${basename(second[0])}…`;
    throw new InputError(`this folder holds two series of images, ${names}; keep one in it`);
  }
  return largest;
}

export const tiffFormat: VolumeFormat = {
  extensions,
  recognizes: (head) => isTiff(head) && head.toString('latin1', 128, 132) !== 'DICM',
  open: openFile,
  async openFolder(paths, { progress }) {
    const images = paths.filter((path) => extensions.includes(extname(path).toLowerCase()));
    if (images.length === 0) return undefined;
    const series = mainSeries(images);
    refuseGaps(series);
    const parts: StatedVolume[] = [];
    for (const path of series) {
      progress?.('Listing the slices', parts.length / series.length);
      parts.push(await withInputFile(path, openFile));
    }
    const others = images.length - series.length;
    const warnings = others
      ? [`images not named like ${basename(series[0])} were left out (${others})`]
      : [];
    return { ...joined(parts, (index) => basename(series[index])), warnings };
  },
};
