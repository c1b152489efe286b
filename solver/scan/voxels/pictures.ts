/** Decodes a BMP or PNG file into one slice. Colours are averaged. */
import { inflateSync } from 'node:zlib';
import { decode as decodeBmp } from 'bmp-ts';
import { decode as decodePng } from 'fast-png';
import { InputError } from '../../../shared/errors.ts';
import { spreadBits } from './packed-bits.ts';
import type { PictureSlice, Voxels } from './volume.ts';

const SIGNATURE_BYTES = 8;
/** A chunk's length, name and checksum. */
const FRAME_BYTES = 12;
const MOST_PIXEL_BYTES = 8;

/** The chunks of a PNG file, each with its frame, as far as `bytes` holds their starts. */
export function* pngChunks(
  bytes: Buffer,
): Generator<{ name: string; whole: Buffer; data: Buffer }> {
  for (let at = SIGNATURE_BYTES; at + FRAME_BYTES <= bytes.length;) {
    const whole = bytes.subarray(at, at + FRAME_BYTES + bytes.readUInt32BE(at));
    yield { name: whole.toString('latin1', 4, 8), whole, data: whole.subarray(8, -4) };
    at += whole.length;
  }
}

function average(values: ArrayLike<number>, stride: number, colours: number, into: Voxels): void {
  if (values.length !== stride * into.length) throw new Error('the size is wrong');
  for (let pixel = 0; pixel < into.length; pixel++) {
    let sum = 0;
    for (let colour = 0; colour < colours; colour++) sum += values[pixel * stride + colour];
    into[pixel] = sum / colours;
  }
}

function readPng(bytes: Buffer, into: Voxels): void {
  // The library unpacks without a limit, so it gets only the pixels, once they are known to fit.
  const chunks = [...pngChunks(bytes)].filter(({ name }) => /^[A-Z]/.test(name));
  if (chunks.filter(({ name }) => name === 'IHDR').length > 1) throw new Error('two headers');
  const packed = chunks.filter(({ name }) => name === 'IDAT').map(({ data }) => data);
  const maxOutputLength = (MOST_PIXEL_BYTES + 2) * into.length;
  const { length } = inflateSync(Buffer.concat(packed), { maxOutputLength });
  const needed = [bytes.subarray(0, SIGNATURE_BYTES), ...chunks.map(({ whole }) => whole)];
  const { data, depth, channels, width, height, palette } = decodePng(Buffer.concat(needed), {
    checkCrc: true,
  });
  if (length < height + (into.length * channels * depth) / 8) throw new Error('rows are missing');
  if (depth < 8) spreadBits(data as Uint8Array, depth, width, into as Uint8Array);
  else average(data, channels, channels < 3 ? 1 : 3, into);
  if (!palette || channels > 1) return;
  for (let pixel = 0; pixel < into.length; pixel++) into[pixel] = palette[into[pixel]][0];
}

export function decodePicture({ picture }: PictureSlice, bytes: Buffer, into: Voxels): void {
  try {
    if (picture === 'png') readPng(bytes, into);
    else average(decodeBmp(bytes, { toRGBA: true }).data, 4, 3, into);
  } catch {
    throw new InputError('the image data are truncated or damaged');
  }
}
