/** BMP and PNG. Their headers are read here; `scan/voxels/pictures.ts` decodes their pixels. */
import { InputError } from '../../../shared/errors.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { GREATEST_DEFLATE_RATIO } from '../../scan/voxels/compression.ts';
import { pngChunks } from '../../scan/voxels/pictures.ts';
import { checkedSize, type PictureSlice } from '../../scan/voxels/volume.ts';
import type { InputFile } from '../common/file.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';
import { scaleOfResolution } from './resolution.ts';

const HEAD_BYTES = 2 ** 14;
/** No picture's file is longer than this much for each pixel, and this much besides. */
const MOST_BYTES = { pixel: 10, other: 2 ** 24 };
const METRE = 1000;
const BMP_HEADER = { file: 14, shortest: 40 };
const RUN_LENGTH_CODED = [1, 2];
const PNG_HEADER_BYTES = 33;
const PNG_WITH_PALETTE = 3;

const truncated = (): InputError => new InputError('the image is truncated');

function refuseColours(palette: Buffer, stride: number): void {
  for (let at = 0; at + 3 <= palette.length; at += stride) {
    if (palette[at] === palette[at + 1] && palette[at] === palette[at + 2]) continue;
    throw new InputError('this image is in false colours; save it in grey');
  }
}

function volumeOf(
  file: InputFile,
  picture: PictureSlice['picture'],
  size: number[],
  type: VoxelType,
  dotsAMetre: number[],
): StatedVolume {
  if (file.size > MOST_BYTES.pixel * size[0] * size[1] + MOST_BYTES.other) {
    throw new InputError('the file is far longer than its pixels need');
  }
  const slice = { file: file.path, picture, type, bigEndian: false, length: file.size };
  return { size, type, slices: [slice], ...scaleOfResolution(dotsAMetre, METRE) };
}

export const bmpFormat: VolumeFormat = {
  extensions: ['.bmp'],
  async open(file) {
    const head = await file.read(0, HEAD_BYTES);
    if (head.toString('latin1', 0, 2) !== 'BM') throw new InputError('this is not a BMP file');
    if (head.length < BMP_HEADER.file + BMP_HEADER.shortest) throw truncated();
    const [start, headerBytes, compression, colours] = [10, 14, 30, 46].map((at) =>
      head.readUInt32LE(at),
    );
    if (headerBytes < BMP_HEADER.shortest) throw new InputError('this BMP is of a kind for OS/2');
    const size = checkedSize([head.readInt32LE(18), Math.abs(head.readInt32LE(22))]);
    const bits = head.readUInt16LE(28);
    const needed = RUN_LENGTH_CODED.includes(compression)
      ? Math.max(head.readUInt32LE(34), (size[0] * size[1]) / 128)
      : Math.ceil((size[0] * bits) / 8) * size[1];
    if (start + needed > file.size || 4 * colours > file.size) throw truncated();
    const palette = head.subarray(BMP_HEADER.file + headerBytes, start);
    if (bits <= 8) refuseColours(palette.subarray(0, 4 * (colours || 2 ** bits)), 4);
    return volumeOf(file, 'bmp', size, 'uint8', [head.readInt32LE(38), head.readInt32LE(42)]);
  },
};

const isPng = (head: Buffer): boolean => head.toString('latin1', 0, 8) === '\x89PNG\r\n\x1a\n';

export const pngFormat: VolumeFormat = {
  extensions: ['.png'],
  recognizes: isPng,
  async open(file) {
    const head = await file.read(0, HEAD_BYTES);
    if (!isPng(head)) throw new InputError('this is not a PNG file');
    if (head.length < PNG_HEADER_BYTES) throw truncated();
    const size = checkedSize([head.readUInt32BE(16), head.readUInt32BE(20)]);
    const [depth, colourType, , , interlaced] = head.subarray(24);
    if (file.size * GREATEST_DEFLATE_RATIO < (size[0] * size[1] * depth) / 8) throw truncated();
    const chunks = new Map(Array.from(pngChunks(head), ({ name, data }) => [name, data]));
    if (chunks.has('acTL') || (interlaced && depth < 8)) {
      throw new InputError('this PNG is animated, or interlaced in under 8 bits; save it plainly');
    }
    if (colourType === PNG_WITH_PALETTE) refuseColours(chunks.get('PLTE') ?? Buffer.alloc(0), 3);
    const physical = chunks.get('pHYs');
    const dots = physical?.[8] === 1 ? [0, 4].map((at) => physical.readUInt32BE(at)) : [0, 0];
    return volumeOf(file, 'png', size, depth > 8 ? 'uint16' : 'uint8', dots);
  },
};
