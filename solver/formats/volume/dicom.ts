/** A DICOM series, ordered by where its slices lie. Lengths are millimetres. */
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import {
  cross,
  distance,
  dot,
  norm,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import { withInputFile } from '../common/file.ts';
import { isDicom, readDicomImages, type DicomImage } from './dicom-file.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';

/** Steps between slices may differ by this share: positions have few digits, but a gap is a whole step. */
const STEP_TOLERANCE = 0.1;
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

/** Sorts the images, and gives the move from each to the next. It slants if the gantry did. */
function stepBetween(images: DicomImage[], normal: Vector): Vector {
  images.sort((a, b) => dot(subtract(a.position!, b.position!), normal));
  const moves = images
    .slice(1)
    .map(({ position }, at) => subtract(position!, images[at].position!));
  const usual = moves.toSorted((a, b) => norm(a) - norm(b))[(moves.length - 1) >> 1];
  const odd = moves.findIndex((move) => !(distance(move, usual) < STEP_TOLERANCE * norm(usual)));
  if (odd < 0)
    return scale(subtract(images.at(-1)!.position!, images[0].position!), 1 / moves.length);
  const [gap, step] = [moves[odd], usual].map((move) => Number(norm(move).toPrecision(5)));
  const names = `${basename(images[odd].path)} and ${basename(images[odd + 1].path)}`;
  throw new InputError(
    gap === 0 || step === 0
      ? 'two slices lie in the same place: a file is there twice, or this is a series in time'
      : `the slices are unevenly spaced: ${names} are ${gap} mm apart, others ${step} mm; is one missing?`,
  );
}

function stackOf(all: DicomImage[]): StatedVolume {
  if (all.length === 0) throw new InputError('there is no image here, only DICOM tags');
  const warnings: string[] = [];
  const images = mainSeries(all, warnings);
  const {
    pixel = [NaN, NaN],
    axes = [
      [1, 0, 0],
      [0, 1, 0],
    ],
    sliceStep = NaN,
    size,
  } = images[0];
  const normal = cross(axes[0], axes[1]);
  const placed = images.length > 1 && images.every(({ position }) => position);
  if (!placed) images.sort((a, b) => (a.instance ?? 0) - (b.instance ?? 0));
  const step = placed ? stepBetween(images, normal) : undefined;
  return {
    size: checkedSize([...size, images.length]),
    type: images.some(({ source }) => source.rescale) ? 'float32' : images[0].source.type,
    slices: images.map(({ source }) => source),
    voxel: [...pixel, step ? norm(step) : Math.abs(sliceStep)],
    origin: images[0].position,
    axes: [...axes, step ?? normal],
    unit: 'mm',
    warnings,
  };
}

export const dicomFormat: VolumeFormat = {
  extensions: ['.dcm'],
  recognizes: isDicom,
  open: async (file) => stackOf(await readDicomImages(file)),
  async openFolder(paths, { progress }) {
    const files: DicomImage[][] = [];
    for (const [index, path] of paths.entries()) {
      progress?.('Listing the slices', index / paths.length);
      const status = statSync(path, { throwIfNoEntry: false });
      if (!status?.isFile() || status.size < MAGIC_END) continue;
      await withInputFile(path, async (file) => {
        if (isDicom(await file.read(0, MAGIC_END))) files.push(await readDicomImages(file));
      });
    }
    return files.length > 0 ? stackOf(files.flat()) : undefined;
  },
};
