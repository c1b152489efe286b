/** The tags of each page of a TIFF or BigTIFF file. */
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import { swapBytes } from '../../scan/voxels/byte-order.ts';
import type { InputFile } from '../common/file.ts';
import { decodeText } from '../common/text.ts';

const tagNames = {
  254: 'subfileType',
  256: 'width',
  257: 'height',
  258: 'bits',
  259: 'compression',
  262: 'photometric',
  266: 'fillOrder',
  273: 'offsets',
  274: 'orientation',
  277: 'samples',
  278: 'rowsPerStrip',
  279: 'lengths',
  282: 'xResolution',
  283: 'yResolution',
  284: 'planar',
  296: 'resolutionUnit',
  317: 'predictor',
  322: 'tileWidth',
  323: 'tileHeight',
  324: 'offsets',
  325: 'lengths',
  339: 'sampleFormat',
} as const;
const DESCRIPTION = 270;
const RATIONAL = 5;

export type Tags = { [Name in (typeof tagNames)[keyof typeof tagNames]]?: number[] };

export interface Directory {
  bigEndian: boolean;
  pages: Tags[];
  /** The first page's ImageDescription tag. */
  description: string;
}

/** The bytes in one value, by field type. */
const fieldWidths: Record<number, number | undefined> = {
  1: 1,
  2: 1,
  3: 2,
  4: 4,
  5: 8,
  7: 1,
  16: 8,
};
const MOST_ENTRIES = 4096;
const MOST_FIELD_BYTES = 2 ** 24;
const BLOCK_BYTES = 4096;

export const isTiff = (head: Buffer): boolean =>
  ['49492a00', '4d4d002a', '49492b00', '4d4d002b'].includes(head.toString('hex', 0, 4));

export const truncated = (): InputError =>
  new InputError('the file is truncated: it points to data beyond its end');

export async function readDirectory(file: InputFile): Promise<Directory> {
  let block: Buffer = await file.read(0, BLOCK_BYTES);
  let blockStart = 0;
  if (!isTiff(block)) throw new InputError('this is not a TIFF file');
  const bigEndian = block[0] === 0x4d;
  const big = block[2] + block[3] === 43;
  const [word, countWidth, entryWidth] = big ? [8, 8, 20] : [4, 2, 12];
  // Tags that honest files hold lie side by side, so together they fit in the file a few times over.
  let budget = 4 * file.size + MOST_FIELD_BYTES;
  const read = async (position: number, length: number): Promise<Buffer> => {
    if (position + length > file.size) throw truncated();
    budget -= length;
    if (length > MOST_FIELD_BYTES || budget < 0) throw new InputError('the TIFF tags are damaged');
    if (position < blockStart || position + length > blockStart + block.length) {
      [block, blockStart] = [await file.read(position, Math.max(length, BLOCK_BYTES)), position];
    }
    return block.subarray(position - blockStart, position - blockStart + length);
  };
  const numbers = (bytes: Buffer, width: number): number[] => {
    const copy = Buffer.from(bytes);
    if (bigEndian) swapBytes(copy, width);
    return Array.from({ length: copy.length / width }, (_, at) =>
      width === 8 ? Number(copy.readBigUInt64LE(8 * at)) : copy.readUIntLE(width * at, width),
    );
  };
  const numberAt = (bytes: Buffer, at: number, width: number): number =>
    numbers(bytes.subarray(at, at + width), width)[0];

  const directory: Directory = { bigEndian, pages: [], description: '' };
  const seen = new Set<number>();
  for (let position = numberAt(await read(word, word), 0, word); position !== 0;) {
    if (seen.has(position)) throw new InputError('the TIFF pages are damaged: they form a loop');
    if (seen.add(position).size > limits.slices) {
      throw new InputError(
        `the file is past the limit of ${limits.slices.toLocaleString('en')} slices`,
      );
    }
    const count = numberAt(await read(position, countWidth), 0, countWidth);
    if (count > MOST_ENTRIES) throw new InputError('the TIFF tags are damaged');
    const entries = await read(position + countWidth, count * entryWidth + word);
    const tags: Tags = {};
    for (let at = 0; at < count * entryWidth; at += entryWidth) {
      const [tag, type] = numbers(entries.subarray(at, at + 4), 2);
      const name = tagNames[tag as keyof typeof tagNames];
      const width = fieldWidths[type];
      if (!width || !(name || (tag === DESCRIPTION && seen.size === 1))) continue;
      const length = width * numberAt(entries, at + 4, word);
      const place = at + 4 + word;
      const bytes =
        length <= word
          ? entries.subarray(place, place + length)
          : await read(numberAt(entries, place, word), length);
      if (!name) directory.description ||= decodeText(bytes);
      else if (type !== RATIONAL) tags[name] = numbers(bytes, width);
      else if (length > 0) tags[name] = [numberAt(bytes, 0, 4) / numberAt(bytes, 4, 4)];
    }
    directory.pages.push(tags);
    position = numberAt(entries, count * entryWidth, word);
  }
  return directory;
}
