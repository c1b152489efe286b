/** TIFF's lossless compressions, by their number in the Compression tag. */
import { inflateSync, zstdDecompressSync } from 'node:zlib';

interface Compression {
  /** Fills `into` as far as the data go, and returns how far that is. */
  unpack(packed: Buffer, into: Buffer): number;
  /** No data unpack to more than this many times their size. */
  greatestRatio: number;
}

const CLEAR = 256;
const END = 257;
const CODES = 4096;

/** Decodes LZW. Every string in the table has been written before, so an entry is a place in the output. */
function unpackLzw(packed: Buffer, into: Buffer): number {
  const starts = new Int32Array(CODES);
  const lengths = new Int32Array(CODES);
  let [next, width, bits, bitCount, read, written] = [END + 1, 9, 0, 0, 0, 0];
  while (written < into.length) {
    while (bitCount < width && read < packed.length) {
      bits = (bits << 8) | packed[read++];
      bitCount += 8;
    }
    if (bitCount < width) break;
    bitCount -= width;
    const code = (bits >>> bitCount) & ((1 << width) - 1);
    if (code === END || code >= next) break;
    if (code === CLEAR) {
      next = END + 1;
      width = 9;
      continue;
    }
    const start = written;
    if (code < CLEAR) into[written++] = code;
    else {
      const end = Math.min(into.length, written + lengths[code]);
      for (let from = starts[code]; written < end;) into[written++] = into[from++];
    }
    if (next === CODES) continue;
    starts[next] = start;
    lengths[next++] = written - start + 1;
    if (next === 1 << width && width < 12) width++;
  }
  return written;
}

function unpackBits(packed: Buffer, into: Buffer): number {
  let written = 0;
  for (let read = 0; read < packed.length - 1 && written < into.length;) {
    const code = packed.readInt8(read++);
    if (code >= 0) {
      written += packed.copy(into, written, read, read + code + 1);
      read += code + 1;
    } else if (code > -128) {
      const end = Math.min(into.length, written + 1 - code);
      into.fill(packed[read++], written, end);
      written = end;
    }
  }
  return written;
}

type LibraryUnpack = (packed: Buffer, options: { maxOutputLength: number }) => Buffer;

function byLibrary(unpack: LibraryUnpack, greatestRatio: number): Compression {
  return {
    greatestRatio,
    unpack(packed, into) {
      try {
        return unpack(packed, { maxOutputLength: into.length }).copy(into);
      } catch {
        return 0;
      }
    },
  };
}

export const UNCOMPRESSED = 1;
export const GREATEST_DEFLATE_RATIO = 1032;

export const compressions: Record<number, Compression | undefined> = {
  [UNCOMPRESSED]: { unpack: (packed, into) => packed.copy(into), greatestRatio: 1 },
  5: { unpack: unpackLzw, greatestRatio: CODES },
  8: byLibrary(inflateSync, GREATEST_DEFLATE_RATIO),
  32773: { unpack: unpackBits, greatestRatio: 64 },
  32946: byLibrary(inflateSync, GREATEST_DEFLATE_RATIO),
  50000: byLibrary(zstdDecompressSync, 2 ** 15),
};
