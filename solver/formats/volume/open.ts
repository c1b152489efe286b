/** The table of volume formats, and the one way to open a volume. */
import { readdir, stat } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import type { Volume } from '../../scan/voxels/volume.ts';
import { namingPath, withInputFile, type InputFile } from '../common/file.ts';
import { dicomFormat, openDicomFolder } from './dicom.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';
import { gridOf } from './grid.ts';
import { formatOfImage, openImages } from './image-stack.ts';
import { metaImageFormat } from './meta-image.ts';
import { niftiFormat } from './nifti.ts';
import { nrrdFormat } from './nrrd.ts';
import { pcrFormat } from './pcr.ts';
import { bmpFormat, pngFormat } from './pictures.ts';
import { pyhstFormat } from './pyhst.ts';
import { rawFormat } from './raw.ts';
import { rekFormat } from './rek.ts';
import { scvFormat } from './scv.ts';
import { releaseSlices } from './stored-voxels.ts';
import { tiffFormat } from './tiff.ts';
import { vgiFormat } from './vgi.ts';

const imageFormats = [tiffFormat, bmpFormat, pngFormat];
const formats: VolumeFormat[] = [
  ...imageFormats,
  nrrdFormat,
  metaImageFormat,
  dicomFormat,
  vgiFormat,
  pcrFormat,
  rekFormat,
  niftiFormat,
  scvFormat,
  pyhstFormat,
  rawFormat,
];

export const volumeExtensions = formats.flatMap(({ extensions }) => extensions);

const HEAD_BYTES = 4096;

export type UseVolume<Result> = (volume: Volume) => Result | Promise<Result>;

export const recognizesVolume = (head: Buffer): boolean =>
  formats.some(({ recognizes }) => recognizes?.(head));

export async function openVolumeFile(file: InputFile, options: ReadOptions): Promise<StatedVolume> {
  const head = await file.read(0, HEAD_BYTES);
  const extension = extname(file.path).toLowerCase();
  const format =
    formats.find(({ recognizes }) => recognizes?.(head)) ??
    formats.find(({ extensions }) => extensions.includes(extension)) ??
    (options.size && rawFormat);
  if (!format) throw new InputError(`this is not a volume (${volumeExtensions.join(', ')})`);
  return format.open(file, options);
}

/** A scanner's own folder holds its reconstruction as one file, and the images there are projections. */
async function openReconstruction(
  paths: string[],
  images: number,
  options: ReadOptions,
): Promise<StatedVolume | undefined> {
  if (!paths.some((path) => /\.(vol|raw|uint\d+_scv)$/i.test(path))) return undefined;
  const headers = [/\.vgi$/i, /\.pcr$/i, /\.vol\.info$/i, /\.uint\d+_scv$/i]
    .map((ending) => paths.filter((path) => ending.test(path)))
    .find(({ length }) => length > 0);
  if (!headers) return undefined;
  const names = headers.map((path) => basename(path));
  if (names.length > 1) {
    throw new InputError(`this folder holds several volumes; open one of ${listed(names, 4)}`);
  }
  const stated = await withInputFile(headers[0], (file) => openVolumeFile(file, options));
  const others = `${names[0]} was read, and the images beside it were taken to be projections (${images})`;
  return { ...stated, warnings: [...(stated.warnings ?? []), ...(images > 0 ? [others] : [])] };
}

/** Opens a folder of slices. Gives undefined if it holds none. */
export async function openVolumeFolder(
  folder: string,
  options: ReadOptions,
): Promise<StatedVolume | undefined> {
  const paths = (await readdir(folder, { withFileTypes: true }))
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => name)
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => join(folder, name));
  const images = paths.filter((path) => formatOfImage(path, imageFormats)).length;
  const readers = [
    () => openImages(paths, imageFormats, options),
    () => openDicomFolder(paths, options),
  ];
  // A few images among many other files may be the previews of a DICOM series.
  const [first, second] = 2 * images < paths.length ? readers.reverse() : readers;
  return (await openReconstruction(paths, images, options)) ?? (await first()) ?? second();
}

/**
 * Some programs mark the lowest value as white because their air is the highest, and others only to
 * show a negative. The grey that surrounds the part tells which.
 */
async function isAirBrighter(volume: Volume): Promise<boolean> {
  const { calibrate } = await import('../../scan/isosurface/calibration.ts');
  const { brightBorder } = await import('../../scan/isosurface/threshold.ts');
  const isBrighter = brightBorder(calibrate(volume, {}).greys) > 1 / 2;
  volume.warnings.push(
    isBrighter
      ? 'air is the brighter in the stored values, so they were reversed; --no-invert keeps them'
      : 'the file shows its lowest value as white, but that was taken as air; if it is not, give --invert',
  );
  return isBrighter;
}

/** Lends the volume to `use`, and then frees what was unpacked for it. */
export async function lendVolume<Result>(
  stated: StatedVolume,
  options: ReadOptions,
  use: UseVolume<Result>,
): Promise<Result> {
  const { type, slices, warnings = [] } = stated;
  try {
    const volume: Volume = { ...gridOf(stated, options, warnings), type, slices, warnings };
    volume.inverted = options.invert ?? (stated.whiteIsZero && (await isAirBrighter(volume)));
    return await use(volume);
  } finally {
    releaseSlices(slices);
  }
}

/** The volume can be read until `use` is done. Errors gain the path. */
export async function withVolume<Result>(
  path: string,
  options: ReadOptions,
  use: UseVolume<Result>,
): Promise<Result> {
  if (!(await namingPath(path, () => stat(path))).isDirectory()) {
    return withInputFile(path, async (file) =>
      lendVolume(await openVolumeFile(file, options), options, use),
    );
  }
  return namingPath(path, async () => {
    const stated = await openVolumeFolder(path, options);
    if (!stated) throw new InputError('this folder holds no slices in TIFF, BMP, PNG or DICOM');
    return lendVolume(stated, options, use);
  });
}
