/** The table of volume formats, and the one way to open a volume. */
import { readdir, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import type { Volume } from '../../scan/voxels/volume.ts';
import { namingPath, withInputFile, type InputFile } from '../common/file.ts';
import { dicomFormat } from './dicom.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';
import { gridOf } from './grid.ts';
import { metaImageFormat } from './meta-image.ts';
import { nrrdFormat } from './nrrd.ts';
import { pcrFormat } from './pcr.ts';
import { rawFormat } from './raw.ts';
import { rekFormat } from './rek.ts';
import { releaseSlices } from './stored-voxels.ts';
import { tiffFormat } from './tiff.ts';
import { vgiFormat } from './vgi.ts';

const formats: VolumeFormat[] = [
  tiffFormat,
  nrrdFormat,
  metaImageFormat,
  dicomFormat,
  vgiFormat,
  pcrFormat,
  rekFormat,
  rawFormat,
];

export const volumeExtensions = formats.flatMap(({ extensions }) => extensions);

const HEAD_BYTES = 256;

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
  for (const format of formats) {
    const stated = await format.openFolder?.(paths, options);
    if (stated) return stated;
  }
  return undefined;
}

/** Lends the volume to `use`, and then frees what was unpacked for it. */
export async function lendVolume<Result>(
  stated: StatedVolume,
  options: ReadOptions,
  use: UseVolume<Result>,
): Promise<Result> {
  const { type, slices, warnings = [] } = stated;
  try {
    return await use({ ...gridOf(stated, options, warnings), type, slices, warnings });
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
    if (!stated) throw new InputError('this folder holds no TIFF or DICOM slices');
    return lendVolume(stated, options, use);
  });
}
