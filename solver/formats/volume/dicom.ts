/** A DICOM series, ordered by where its slices lie. Lengths are millimetres. */
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import {
  addScaled,
  AXES,
  cross,
  distance,
  dot,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import { withInputFile } from '../common/file.ts';
import {
  isDicom,
  OtherImage,
  readDicomImages,
  startsWithTag,
  type DicomImage,
} from './dicom-file.ts';
import { lastDigitOf, spacingOf, STEP_TOLERANCE } from './even-steps.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';
import { inOrder, patternOf } from './slice-names.ts';

const MAGIC_END = 132;

/** The scan among several series: the one with the most slices. The others are scout views. */
function mainSeries(images: DicomImage[], warnings: string[]): DicomImage[] {
  const kindOf = ({ series, size, source, axes }: DicomImage): string =>
    [series, size, source.type, axes?.flat().map((part) => Math.round(100 * part))].join();
  const [largest, ...others] = [...Map.groupBy(images, kindOf).values()].sort(
    (a, b) => b.length - a.length,
  );
  if (others.length > 0) {
    const name = basename(largest[0].path);
    warnings.push(
      `of ${others.length + 1} series, only the one with ${name} was read (${largest.length} slices)`,
    );
  }
  return largest;
}

const shown = (length: number): number => Number(length.toPrecision(5));
const namesAt = (images: DicomImage[], at: number): string =>
  `${basename(images[at].path)} and ${basename(images[at + 1].path)}`;

const areNumbered = (images: DicomImage[]): boolean =>
  new Set(images.flatMap(({ instance }) => instance ?? [])).size === images.length;

/** `images` are in the order of their numbers. */
function refuseGapInNumbers(images: DicomImage[]): void {
  const numbers = images.map(({ instance }) => instance!);
  const spacing = spacingOf(numbers, 1);
  if ('step' in spacing) return;
  const { after, usual } = spacing;
  throw new InputError(
    `slice ${numbers[after] + usual} is missing, between ${namesAt(images, after)}`,
  );
}

/** Sorts the images by their heights, which were rounded to `digit`, and gives the step between them. */
function sortByHeight(
  images: DicomImage[],
  heightOf: (image: DicomImage) => number,
  digit: number,
): number {
  const stated = Math.abs(images[0].sliceStep ?? NaN);
  const mayHideGap = stated < 2 * digit && lastDigitOf([stated]) < digit;
  if (mayHideGap && areNumbered(images)) refuseGapInNumbers(images);
  // Rounding may give neighbours one height. Their numbers then rise or fall with it.
  const trend = Math.sign(heightOf(images.at(-1)!) - heightOf(images[0]));
  if (trend < 0) images.reverse();
  images.sort((a, b) => heightOf(a) - heightOf(b));
  const spacing = spacingOf(images.map(heightOf), digit, stated);
  if ('step' in spacing) return spacing.step;
  const { after, usual, found } = spacing;
  throw new InputError(
    found === 0 || usual === 0
      ? 'two slices lie in the same place: a file is there twice, or this is a series in time'
      : `the slices are unevenly spaced: ${namesAt(images, after)} are ${shown(found)} mm apart, others ${shown(usual)} mm; is one missing?`,
  );
}

/** Sorts the images, and gives the move from each to the next. It slants if the gantry did. */
function moveBetween(images: DicomImage[], normal: Vector): Vector {
  const digit = lastDigitOf(images.flatMap(({ position }) => position!));
  const alongNormal = digit * normal.reduce((sum, part) => sum + Math.abs(part), 0);
  const step = sortByHeight(images, ({ position }) => dot(position!, normal), alongNormal);
  const drift = (from: number, to: number): Vector =>
    scale(reject(subtract(images[to].position!, images[from].position!), normal), 1 / (to - from));
  const last = images.length - 1;
  const usual = drift(0, last);
  const allowed = STEP_TOLERANCE * step + Math.min(2 * digit, step);
  const odd = images.findIndex(
    (_, at) => at < last && distance(drift(at, at + 1), usual) > allowed,
  );
  if (odd < 0) return addScaled(usual, normal, step);
  throw new InputError(`the slices are not in line: ${namesAt(images, odd)} are shifted sideways`);
}

/** Without places, the images' numbers give their order, and failing those their names. */
function sortByNumber(images: DicomImage[]): void {
  if (images.length < 2 || images[0].path === images[1].path) return;
  if (areNumbered(images)) return refuseGapInNumbers(images);
  const paths = images.map(({ path }) => path);
  if (new Set(paths.map(patternOf)).size > 1) return;
  const places = new Map(inOrder(paths).paths.map((path, at) => [path, at]));
  images.sort((a, b) => places.get(a.path)! - places.get(b.path)!);
}

const differIn = (images: DicomImage[], field: 'position' | 'location'): boolean =>
  images.every((image) => image[field] !== undefined) &&
  images.some((image) => String(image[field]) !== String(images[0][field]));

function stackOf(all: DicomImage[], warnings: string[] = []): StatedVolume {
  if (all.length === 0) throw new InputError('there is no image here, only DICOM tags');
  const images = mainSeries(all, warnings).sort((a, b) => (a.instance ?? 0) - (b.instance ?? 0));
  const { pixel = [NaN, NaN], axes = AXES.slice(0, 2), sliceStep = NaN, size } = images[0];
  const normal = normalize(cross(axes[0], axes[1]));
  let [direction, step] = [normal, Math.abs(sliceStep)];
  if (differIn(images, 'position')) {
    direction = moveBetween(images, normal);
    step = norm(direction);
  } else if (differIn(images, 'location')) {
    const digit = lastDigitOf(images.map(({ location }) => location!));
    step = sortByHeight(images, ({ location }) => location!, digit);
    if (!(normal[2] > 0.5)) {
      warnings.push(
        'the slices state no positions, so the part may be mirrored along their normal',
      );
    }
  } else if (images.length > 1) {
    sortByNumber(images);
    warnings.push('the slices do not state their places, so they were stacked by their numbers');
  }
  return {
    size: checkedSize([...size, images.length]),
    type: images.some(({ source }) => source.rescale) ? 'float32' : images[0].source.type,
    slices: images.map(({ source }) => source),
    voxel: [...pixel, step],
    origin: images[0].position,
    axes: [...axes, direction],
    units: ['mm'],
    source: 'the DICOM tags',
    whiteIsZero: images[0].whiteIsZero,
    warnings,
  };
}

export const dicomFormat: VolumeFormat = {
  extensions: ['.dcm', '.ima'],
  recognizes: isDicom,
  open: async (file) => stackOf(await readDicomImages(file)),
};

/** Opens the series among a folder's files. Gives undefined if none is DICOM. */
export async function openDicomFolder(
  paths: string[],
  { progress }: ReadOptions,
): Promise<StatedVolume | undefined> {
  const files: DicomImage[][] = [];
  const others: string[] = [];
  for (const [index, path] of paths.entries()) {
    progress?.('Listing the slices', index / paths.length);
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status?.isFile() || status.size < MAGIC_END) continue;
    await withInputFile(path, async (file) => {
      const head = await file.read(0, MAGIC_END);
      if (!isDicom(head) && !startsWithTag(head)) return;
      try {
        files.push(await readDicomImages(file));
      } catch (error) {
        if (!(error instanceof OtherImage)) throw error;
        others.push(`${basename(path)}: ${error.message}`);
      }
    });
  }
  const images = files.flat();
  if (others.length > 0 && others.length >= images.length) throw new InputError(others[0]);
  const warnings =
    others.length > 0
      ? [`images that are not slices were left out (${others.length}), such as ${others[0]}`]
      : [];
  return files.length > 0 ? stackOf(images, warnings) : undefined;
}
