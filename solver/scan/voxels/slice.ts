/** Reads one slice of a volume. Reading is synchronous: the threads are what runs side by side. */
import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { swapBytes } from './byte-order.ts';
import { decodePicture } from './pictures.ts';
import { decodeTiles, type ReadBytes } from './tiles.ts';
import { bytesOf, voxelArrays, type PlainSlice, type Volume, type Voxels } from './volume.ts';

function readPlain(source: PlainSlice, volume: Volume, read: ReadBytes, into: Voxels): void {
  const { type, rescale, bitsStored } = source;
  const stored = type === volume.type ? into : new voxelArrays[type](into.length);
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.byteLength);
  read(bytes, source.offset);
  if (source.bigEndian) swapBytes(bytes, bytesOf(type));
  if (bitsStored) {
    const unused = 32 - bitsStored;
    const signed = type.startsWith('int');
    for (let at = 0; at < stored.length; at++) {
      stored[at] = signed ? (stored[at] << unused) >> unused : (stored[at] << unused) >>> unused;
    }
  }
  if (stored === into && !rescale) return;
  const { slope = 1, intercept = 0 } = rescale ?? {};
  for (let at = 0; at < into.length; at++) into[at] = slope * stored[at] + intercept;
}

/** A float changes its sign. A whole number is reflected within its type's range. */
function invert({ type }: Volume, voxels: Voxels): void {
  const sum = type.startsWith('float') ? 0 : -1;
  for (let at = 0; at < voxels.length; at++) voxels[at] = sum - voxels[at];
}

export function newSlices({ type, size }: Volume, count = 1): Voxels {
  return new voxelArrays[type](size[0] * size[1] * count);
}

export function readSlice(volume: Volume, index: number, into = newSlices(volume)): Voxels {
  const source = volume.slices[index];
  const { file } = source;
  const descriptor = typeof file === 'number' ? file : openSync(file, 'r');
  const read: ReadBytes = (bytes, position) => {
    for (let filled = 0; filled < bytes.length;) {
      const count = readSync(descriptor, bytes, filled, bytes.length - filled, position + filled);
      if (count === 0) throw new InputError('the file shrank while it was being read');
      filled += count;
    }
  };
  try {
    if ('offset' in source) readPlain(source, volume, read, into);
    else if ('picture' in source) {
      const bytes = Buffer.allocUnsafe(source.length);
      read(bytes, 0);
      decodePicture(source, bytes, into);
    } else decodeTiles(source, volume.size, read, into);
    if (volume.inverted) invert(volume, into);
    return into;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const name = typeof file === 'string' ? ` (${basename(file)})` : '';
    throw new InputError(`slice ${index + 1}${name}: ${error.message}`);
  } finally {
    if (descriptor !== file) closeSync(descriptor);
  }
}
