/**
 * Packed data cannot be read from the middle, so they are unpacked once into a temporary file.
 * That file loses its name at once: it goes when it is closed, even if the process is killed.
 */
import { randomUUID } from 'node:crypto';
import {
  closeSync,
  createReadStream,
  openSync,
  readSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createUnzip } from 'node:zlib';
import { InputError } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/progress.ts';
import { GREATEST_DEFLATE_RATIO } from '../../scan/voxels/compression.ts';
import { bytesOf, voxelArrays } from '../../scan/voxels/volume.ts';
import { quoted } from '../common/text.ts';
import { AT_END, byteCount, type Encoding, type VoxelStorage } from './storage.ts';

type Write = (bytes: Uint8Array) => void;
type Unpacker = (storage: VoxelStorage, length: number, write: Write) => Promise<void>;

const CHUNK_BYTES = 2 ** 20;
/** Room for another format's header before voxels that are counted from the end. */
const FOREIGN_HEADER_BYTES = 2 ** 20;
/** A smaller file is unpacked in well under a second, which is the surer test. */
const QUICK_BYTES = 2 ** 24;
const LONGEST_NUMBER = 64;
const BZIP2_END_MARK = (0x177245385090).toString(2).padStart(48, '0');
/** So many bytes at a file's end hold the mark and what follows it, even with an extra line end. */
const BZIP2_TAIL_BYTES = 16;

const damaged = ({ path }: VoxelStorage): InputError =>
  new InputError(`the packed data in ${basename(path)} are truncated or damaged`);

const mostBytes = (storage: VoxelStorage): number =>
  byteCount(storage) + (storage.skip === AT_END ? 0 : (storage.skip ?? 0)) + FOREIGN_HEADER_BYTES;

function readAt(path: string, position: number, length: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(file, bytes, 0, length, position));
  } finally {
    closeSync(file);
  }
}

/** A gzip file ends with its last member's length, modulo 2³². A cut one ends with anything. */
function endsWrongly(storage: VoxelStorage, length: number): boolean {
  const { path, start = 0 } = storage;
  if (length < QUICK_BYTES || readAt(path, start, 1)[0] !== 0x1f) return false;
  const stated = readAt(path, start + length - 4, 4).readUInt32LE();
  const beyond = (mostBytes(storage) - stated) % 2 ** 32;
  const whole = beyond >= 0 && beyond <= FOREIGN_HEADER_BYTES;
  const lastOfSeveral =
    stated < QUICK_BYTES || stated % (byteCount(storage) / storage.size[2]) === 0;
  return !whole && !lastOfSeveral;
}

const inflate: Unpacker = async (storage, length, write) => {
  if (length * GREATEST_DEFLATE_RATIO < byteCount(storage) || endsWrongly(storage, length)) {
    throw damaged(storage);
  }
  const packed = createReadStream(storage.path, {
    start: storage.start,
    highWaterMark: CHUNK_BYTES,
  });
  try {
    await pipeline(packed, createUnzip({ chunkSize: CHUNK_BYTES }), async (chunks) => {
      for await (const chunk of chunks) write(chunk as Buffer);
    });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? damaged(storage) : error;
  }
};

/** A bzip2 stream ends with its mark, a 32-bit checksum, and up to seven bits that fill the byte. */
function endsAsBzip2({ path, start = 0 }: VoxelStorage, length: number): boolean {
  const taken = Math.min(length, BZIP2_TAIL_BYTES);
  const tail = readAt(path, start + length - taken, taken);
  const bits = [...tail].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return bits.includes(BZIP2_END_MARK);
}

const unpackBzip2: Unpacker = async (storage, length, write) => {
  if (!endsAsBzip2(storage, length)) throw damaged(storage);
  const { default: bzip } = await import('seek-bzip');
  const { path, start = 0 } = storage;
  let input: Buffer = Buffer.alloc(0);
  const output = Buffer.alloc(CHUNK_BYTES);
  let [consumed, at, filled] = [0, 0, 0];
  const source = Object.assign(new bzip.Stream(), {
    eof: () => consumed >= length,
    readByte(): number {
      if (at === input.length) [input, at] = [readAt(path, start + consumed, CHUNK_BYTES), 0];
      if (input.length === 0) throw damaged(storage);
      consumed++;
      return input[at++];
    },
  });
  const writeByte = (byte: number): void => {
    output[filled++] = byte;
    if (filled < output.length) return;
    write(output);
    filled = 0;
  };
  try {
    bzip.decode(source, { writeByte }, true);
  } catch (error) {
    throw error instanceof InputError || 'syscall' in Object(error) ? error : damaged(storage);
  }
  write(output.subarray(0, filled));
};

const parseText: Unpacker = async (storage, length, write) => {
  const { path, start, type } = storage;
  if (length < (2 * byteCount(storage)) / bytesOf(type) - 1) {
    throw new InputError(`${basename(path)} is truncated: it is too short for its stated size`);
  }
  const parse = (word: string): number => {
    if (!Number.isNaN(Number(word)) || /^nan$/i.test(word)) return Number(word);
    throw new InputError(`the data hold ${quoted(word)}, which is not a number`);
  };
  const emit = (words: string[]): void =>
    write(new Uint8Array(new voxelArrays[type](words.filter(Boolean).map(parse)).buffer));
  let rest = '';
  for await (const chunk of createReadStream(path, { start, encoding: 'latin1' })) {
    const words = (rest + chunk).split(/[\s,]+/);
    rest = words.pop()!.slice(0, LONGEST_NUMBER);
    emit(words);
  }
  emit([rest]);
};

const unpackers: Record<Encoding, Unpacker> = {
  deflate: inflate,
  bzip2: unpackBzip2,
  text: parseText,
};

function inTemporaryFolder<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOSPC' ? 'the disk is full' : code;
    throw new InputError(`the volume cannot be unpacked in ${tmpdir()}: ${cause}`);
  }
}

/** Unpacks the data into a temporary file. The caller closes `file`. */
export async function unpack(
  storage: VoxelStorage,
  encoding: Encoding,
  fileSize: number,
  progress?: Progress,
): Promise<{ file: number; first: number; end: number }> {
  const path = join(tmpdir(), `nfold-${randomUUID()}`);
  const file = inTemporaryFolder(() => openSync(path, 'wx+', 0o600));
  let end = 0;
  try {
    unlinkSync(path);
    await unpackers[encoding](storage, fileSize - (storage.start ?? 0), (bytes) => {
      end += bytes.length;
      if (end > mostBytes(storage)) {
        throw new InputError('there are more data than the size and type in the header allow');
      }
      inTemporaryFolder(() => writeFileSync(file, bytes));
      progress?.('Unpacking the volume', Math.min(1, end / byteCount(storage)));
    });
    return { file, first: 0, end };
  } catch (error) {
    closeSync(file);
    throw error;
  }
}
