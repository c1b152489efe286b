/** Decodes a TIFF page's strips or tiles into one slice. */
import { InputError } from '../../../shared/errors.ts';
import { swapBytes } from './byte-order.ts';
import { compressions } from './compression.ts';
import { packedRowBytes, spreadBits } from './packed-bits.ts';
import { bytesOf, voxelArrays, type TiledSlice, type Voxels } from './volume.ts';

export const predictors = { none: 1, horizontal: 2, floatingPoint: 3 };

function accumulate(values: Voxels, rowLength: number, stride: number): void {
  for (let row = 0; row < values.length; row += rowLength) {
    for (let at = row + stride; at < row + rowLength; at++) values[at] += values[at - stride];
  }
}

/** The floating-point predictor stores each row as planes of bytes, the most significant first. */
function interleave(bytes: Buffer, rowValues: number, width: number): void {
  const planes = Buffer.alloc(rowValues * width);
  for (let row = 0; row < bytes.length; row += planes.length) {
    bytes.copy(planes, 0, row);
    for (let plane = 0; plane < width; plane++) {
      for (let value = 0; value < rowValues; value++) {
        bytes[row + value * width + width - 1 - plane] = planes[plane * rowValues + value];
      }
    }
  }
}

function undoPrediction(bytes: Buffer<ArrayBuffer>, page: TiledSlice): void {
  const width = bytesOf(page.type);
  const rowValues = page.tileWidth * page.samples;
  if (page.predictor === predictors.floatingPoint) {
    accumulate(bytes, rowValues * width, page.samples);
    return interleave(bytes, rowValues, width);
  }
  if (page.bigEndian) swapBytes(bytes, width);
  if (page.predictor !== predictors.horizontal) return;
  const Words = width === 1 ? Uint8Array : width === 2 ? Uint16Array : Uint32Array;
  accumulate(new Words(bytes.buffer, 0, bytes.length / width), rowValues, page.samples);
}

export function decodeTiles(page: TiledSlice, size: number[], read: ReadBytes, into: Voxels): void {
  const [width, height] = size;
  const { tileWidth, tileHeight, samples, colours, packedBits } = page;
  const across = Math.ceil(width / tileWidth);
  const tile = new voxelArrays[page.type](tileWidth * tileHeight * samples);
  const bytes = packedBits
    ? Buffer.alloc(packedRowBytes(tileWidth, packedBits) * tileHeight)
    : Buffer.from(tile.buffer);
  page.offsets.forEach((offset, index) => {
    const left = (index % across) * tileWidth;
    const top = Math.floor(index / across) * tileHeight;
    const rows = Math.min(tileHeight, height - top);
    const columns = Math.min(tileWidth, width - left);
    const needed = (bytes.length / tileHeight) * rows;
    const packed = Buffer.allocUnsafe(page.lengths[index]);
    read(packed, offset);
    if (compressions[page.compression]!.unpack(packed, bytes) < needed) {
      throw new InputError('the compressed image data are damaged');
    }
    if (packedBits) spreadBits(bytes, packedBits, tileWidth, tile as Uint8Array);
    else undoPrediction(bytes.subarray(0, needed), page);
    for (let row = 0; row < rows; row++) {
      const from = row * tileWidth * samples;
      const to = (top + row) * width + left;
      if (samples === 1) {
        into.set(tile.subarray(from, from + columns), to);
        continue;
      }
      for (let column = 0; column < columns; column++) {
        let sum = 0;
        for (let colour = 0; colour < colours; colour++)
          sum += tile[from + column * samples + colour];
        into[to + column] = sum / colours;
      }
    }
  });
}

export type ReadBytes = (into: Uint8Array, position: number) => void;
