/** Voxels that follow one another in a file, checked against the file's length. */
import { closeSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/progress.ts';
import { describeSize, type PlainSlice, type SliceSource } from '../../scan/voxels/volume.ts';
import { AT_END, byteCount, type VoxelStorage } from './storage.ts';

const LINE_END_BYTES = 2;

export function lengthMismatch(storage: VoxelStorage, present: number): InputError {
  const needed = byteCount(storage);
  const cause = present < needed ? 'it is truncated, or the' : 'the';
  return new InputError(
    `${describeSize(storage.size)} voxels of ${storage.type} take ${needed.toLocaleString('en')} ` +
      `bytes, but ${basename(storage.path)} holds ${Math.max(0, present).toLocaleString('en')}: ` +
      `${cause} size or type is wrong`,
  );
}

/** Frees the temporary files of unpacked data. */
export function releaseSlices(slices: SliceSource[]): void {
  for (const file of new Set(slices.map((slice) => slice.file))) {
    if (typeof file === 'number') closeSync(file);
  }
}

export async function storedSlices(
  storage: VoxelStorage,
  progress?: Progress,
): Promise<PlainSlice[]> {
  const { path, size, type, encoding, start = 0, skip = 0 } = storage;
  if (!Number.isSafeInteger(skip) || skip < AT_END) {
    throw new InputError(`${skip} is not a number of bytes to skip`);
  }
  const status = statSync(path);
  if (!status.isFile()) throw new InputError(`the data file ${basename(path)} is not a file`);
  const { file, first, end } = encoding
    ? await (await import('./unpack.ts')).unpack(storage, encoding, status.size, progress)
    : { file: path, first: start, end: status.size };
  const needed = byteCount(storage);
  const offset = skip === AT_END ? Math.max(first, end - needed) : first + skip;
  const slices = Array.from({ length: size[2] }, (_, index) => ({
    file,
    type,
    bigEndian: encoding !== 'text' && Boolean(storage.bigEndian),
    offset: offset + (index * needed) / size[2],
  }));
  const spare = end - offset - needed;
  if (spare === 0) return slices;
  // A slice more, or anything more in packed data, means that the header misdescribes them.
  if (storage.warnings && !encoding && spare > 0 && spare < needed / size[2]) {
    if (spare > LINE_END_BYTES) {
      storage.warnings.push(
        `the last ${spare} bytes of ${basename(path)} were taken not to be voxels`,
      );
    }
    return slices;
  }
  releaseSlices(slices);
  throw lengthMismatch(storage, end - offset);
}

/** The slices of a volume that is shared evenly among several files. */
export async function slicesInFiles(
  parts: VoxelStorage[],
  progress?: Progress,
): Promise<PlainSlice[]> {
  const depth = parts[0]?.size[2];
  if (parts.length === 0 || depth % parts.length !== 0) {
    throw new InputError(`the header names ${parts.length} data files, which do not suit its size`);
  }
  const slices: PlainSlice[] = [];
  try {
    for (const part of parts) {
      const size = part.size.with(2, depth / parts.length);
      for (const slice of await storedSlices({ ...part, size }, progress)) slices.push(slice);
    }
    return slices;
  } catch (error) {
    releaseSlices(slices);
    throw error;
  }
}
