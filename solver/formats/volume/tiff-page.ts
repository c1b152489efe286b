/** Reads from a TIFF page's tags where its pixels lie, checked against the file's length. */
import { InputError } from '../../../shared/errors.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { compressions, UNCOMPRESSED } from '../../scan/voxels/compression.ts';
import { packedRowBytes } from '../../scan/voxels/packed-bits.ts';
import { predictors } from '../../scan/voxels/tiles.ts';
import { bytesOf, checkedSize, type SliceSource } from '../../scan/voxels/volume.ts';
import type { InputFile } from '../common/file.ts';
import { truncated, type Tags } from './tiff-directory.ts';

/** The voxel types, by sample format and bits. */
const types: Record<string, VoxelType | undefined> = {
  '1/1': 'uint8',
  '1/2': 'uint8',
  '1/4': 'uint8',
  '1/8': 'uint8',
  '1/16': 'uint16',
  '1/32': 'uint32',
  '2/8': 'int8',
  '2/16': 'int16',
  '2/32': 'int32',
  '3/32': 'float32',
  '3/64': 'float64',
};
const RGB = 2;
const LAST_PLAIN_PHOTOMETRIC = 3;
const JPEG = [6, 7];
const FAX = [2, 3, 4];
const MOST_SAMPLES = 4;

export interface Page {
  size: number[];
  source: SliceSource;
}

export function pageOf(tags: Tags, file: InputFile, bigEndian: boolean): Page {
  const first = (name: keyof Tags, fallback = 0): number => tags[name]?.[0] ?? fallback;
  const size = checkedSize([first('width'), first('height')]);
  const [width, height] = size;
  const type = types[`${first('sampleFormat', 1)}/${first('bits', 1)}`];
  if (!type)
    throw new InputError(
      `${first('bits', 1)}-bit pixels of this kind are not read; save 8, 16 or 32 bits`,
    );
  const compression = first('compression', UNCOMPRESSED);
  const ratio = compressions[compression]?.greatestRatio;
  if (!ratio) {
    const kind = JPEG.includes(compression) ? 'JPEG' : FAX.includes(compression) && 'fax';
    const name = kind ? `${kind} compression` : `compression ${compression}`;
    throw new InputError(`${name} is not read; save with LZW, Deflate, PackBits or none`);
  }
  const samples = first('samples', 1);
  const colours = first('photometric') === RGB ? 3 : 1;
  const apart = samples > 1 && first('planar', 1) !== 1;
  if (
    apart ||
    samples < colours ||
    samples > Math.min(MOST_SAMPLES, colours + 1) ||
    first('photometric') > LAST_PLAIN_PHOTOMETRIC
  ) {
    throw new InputError('this image has colours or channels that are not read; save it in grey');
  }
  const packedBits = first('bits', 1) < 8 ? first('bits', 1) : undefined;
  if (packedBits && (samples > 1 || first('fillOrder', 1) !== 1 || first('predictor', 1) !== 1)) {
    throw new InputError(`${packedBits}-bit pixels packed in this way are not read; save 8 bits`);
  }
  const predictor =
    compression === UNCOMPRESSED ? predictors.none : first('predictor', predictors.none);
  if (
    !Object.values(predictors).includes(predictor) ||
    (predictor === predictors.horizontal && type === 'float64')
  ) {
    throw new InputError(`predictor ${predictor} is not read for ${type}`);
  }
  const tileWidth = first('tileWidth', width);
  const tileHeight = first('tileHeight', Math.min(height, first('rowsPerStrip') || height));
  checkedSize([tileWidth, tileHeight]);
  const across = Math.ceil(width / tileWidth);
  const rowBytes = packedRowBytes(tileWidth * samples, packedBits ?? 8 * bytesOf(type));
  const needed = (tile: number): number =>
    rowBytes * Math.min(tileHeight, height - Math.floor(tile / across) * tileHeight);
  const { offsets = [] } = tags;
  const lengths =
    compression === UNCOMPRESSED ? offsets.map((_, tile) => needed(tile)) : (tags.lengths ?? []);
  if (
    offsets.length !== across * Math.ceil(height / tileHeight) ||
    lengths.length !== offsets.length ||
    ![...offsets, ...lengths].every(Number.isSafeInteger)
  ) {
    throw new InputError(
      `the image's strips or tiles do not make up its ${width} × ${height} pixels`,
    );
  }
  if (offsets.some((offset, tile) => offset + lengths[tile] > file.size)) throw truncated();
  if (lengths.some((length, tile) => (tags.lengths?.[tile] ?? length) * ratio < needed(tile))) {
    throw new InputError(`the image holds too few data for its ${width} × ${height} pixels`);
  }
  const stored = { file: file.path, type, bigEndian };
  const plain =
    compression === UNCOMPRESSED &&
    samples === 1 &&
    !packedBits &&
    tileWidth === width &&
    offsets.every((offset, tile) => offset === offsets[0] + tile * lengths[0]);
  const tiling = {
    tileWidth,
    tileHeight,
    offsets,
    lengths,
    compression,
    predictor,
    samples,
    colours,
    packedBits,
  };
  return { size, source: plain ? { ...stored, offset: offsets[0] } : { ...stored, ...tiling } };
}
