/** A volume made of images: the pages of a file, or the files of a folder. */
import { basename, extname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import { checkedSize, describeSize } from '../../scan/voxels/volume.ts';
import { withInputFile } from '../common/file.ts';
import { chooseSeries } from './choose-series.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';
import { describesProjections, readSidecars, scaleInSidecars } from './sidecars.ts';

/** Stacks images, which must be alike. The first describes the whole. */
export function stacked(parts: StatedVolume[], nameOf: (index: number) => string): StatedVolume {
  const [first] = parts;
  const kindOf = ({ size, type }: StatedVolume): string =>
    `${describeSize(size.slice(0, 2))} of ${type}`;
  const turnOf = ({ axes, flipped }: StatedVolume): string => [axes, flipped].join();
  parts.forEach((part, at) => {
    if (kindOf(part) !== kindOf(first)) {
      throw new InputError(
        `${nameOf(at)} is ${kindOf(part)}, but ${nameOf(0)} is ${kindOf(first)}`,
      );
    }
    if (turnOf(part) !== turnOf(first)) {
      throw new InputError(`${nameOf(at)} is turned or mirrored, compared with ${nameOf(0)}`);
    }
  });
  const slices = parts.flatMap((part) => part.slices);
  return { ...first, size: checkedSize(first.size.with(2, slices.length)), slices };
}

export const formatOfImage = (path: string, formats: VolumeFormat[]): VolumeFormat | undefined =>
  formats.find(({ extensions }) => extensions.includes(extname(path).toLowerCase()));

/** Opens the slices among a folder's files. Gives undefined if none is of one of `formats`. */
export async function openImages(
  paths: string[],
  formats: VolumeFormat[],
  options: ReadOptions,
): Promise<StatedVolume | undefined> {
  const images = paths.filter((path) => formatOfImage(path, formats));
  if (images.length === 0) return undefined;
  const sidecars = await readSidecars(paths);
  const warnings: string[] = [];
  const acquisitions = sidecars.filter(describesProjections).map(({ path }) => path);
  const series = chooseSeries(images, acquisitions, warnings);
  const parts: StatedVolume[] = [];
  for (const path of series.paths) {
    options.progress?.('Listing the slices', parts.length / series.paths.length);
    parts.push(
      await withInputFile(path, (file) => formatOfImage(path, formats)!.open(file, options)),
    );
  }
  const stack = stacked(parts, (index) => basename(series.paths[index]));
  const beside = scaleInSidecars(sidecars, series, stack.size, warnings);
  if (beside) return { ...stack, ...beside, warnings };
  warnings.push(...(stack.warnings ?? []));
  const { step = 1, unit } = series;
  if (unit && parts.length === stack.size[2]) {
    const { voxel: [x, y] = [NaN, NaN], units = [], source } = stack;
    const both = source ? `${source} and the slices' names` : "the slices' names";
    const own = [units[0], units[1] ?? units[0], unit];
    return { ...stack, voxel: [x, y, step], units: own, source: both, warnings };
  }
  if (step > 1 && !options.voxel?.[2]) {
    warnings.push(
      `the slices' numbers rise by ${step}; if some were skipped, check the voxel's depth`,
    );
  }
  return { ...stack, warnings };
}
