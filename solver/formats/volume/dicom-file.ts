/** The images in one DICOM file: usually one, or every frame of an enhanced CT file. */
import type { DataSet } from 'dicom-parser';
import { InputError } from '../../../shared/errors.ts';
import type { Vector } from '../../../shared/vector.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize, voxelArrays, type PlainSlice } from '../../scan/voxels/volume.ts';
import type { InputFile } from '../common/file.ts';
import { byteCount } from './storage.ts';
import { lengthMismatch } from './stored-voxels.ts';

export interface DicomImage {
  path: string;
  series: string;
  size: number[];
  source: PlainSlice;
  /** The pixel spacing in mm: along a row, then down a column. */
  pixel?: number[];
  axes?: Vector[];
  position?: Vector;
  /** Its place along the normal, in files that give no position. */
  location?: number;
  sliceStep?: number;
  whiteIsZero: boolean;
  instance?: number;
}

const tags = {
  transferSyntax: 'x00020010',
  sliceThickness: 'x00180050',
  sliceSpacing: 'x00180088',
  series: 'x0020000e',
  instance: 'x00200013',
  position: 'x00200032',
  orientation: 'x00200037',
  location: 'x00201041',
  photometric: 'x00280004',
  scannedSpacing: 'x00182010',
  samples: 'x00280002',
  frames: 'x00280008',
  rows: 'x00280010',
  columns: 'x00280011',
  pixelSpacing: 'x00280030',
  bitsAllocated: 'x00280100',
  bitsStored: 'x00280101',
  signed: 'x00280103',
  intercept: 'x00281052',
  slope: 'x00281053',
  sharedGroups: 'x52009229',
  frameGroups: 'x52009230',
  pixels: 'x7fe00010',
};

const BIG_ENDIAN = '1.2.840.10008.1.2.2';
const [IMPLICIT, EXPLICIT] = ['1.2.840.10008.1.2', '1.2.840.10008.1.2.1'];
const UNCOMPRESSED = [IMPLICIT, EXPLICIT, BIG_ENDIAN];
/** How much of a file is read for its tags: the first nearly always does, but an enhanced file needs more. */
const HEAD_BYTES = [2 ** 15, 2 ** 25];

export const isDicom = (head: Buffer): boolean => head.toString('latin1', 128, 132) === 'DICM';

/** An image of a kind that is not read. Among slices, it is a screenshot or a report. */
export class OtherImage extends InputError {}

/** Whether a file without a preamble starts as DICOM does: with an early tag of group 2 or 8. */
export const startsWithTag = (head: Buffer): boolean =>
  /^(4449434d)?0[28]00[0-2].00/.test(head.toString('hex', 0, 8));

/** What must be put before a file to make it whole: old ones lack the preamble, or all of the header. */
function missingStart(head: Buffer): Buffer {
  if (isDicom(head)) return Buffer.alloc(0);
  if (!startsWithTag(head)) throw new InputError('this is not a DICOM file');
  const preamble = '\0'.repeat(128);
  if (head[0] !== 8) return Buffer.from(head[0] === 2 ? `${preamble}DICM` : preamble);
  const syntax = /^[A-Z]{2}$/.test(head.toString('latin1', 4, 6)) ? EXPLICIT : IMPLICIT;
  const length = String.fromCharCode(syntax.length + 1);
  return Buffer.from(`${preamble}DICM\x02\0\x10\0UI${length}\0${syntax}\0`);
}

async function readTags(file: InputFile): Promise<DataSet> {
  const { default: parser } = await import('dicom-parser');
  for (const length of HEAD_BYTES) {
    const own = await file.read(0, length);
    const start = missingStart(own);
    const head = Buffer.concat([start, own]);
    let syntax: string | undefined;
    try {
      syntax = parser.readPart10Header(head).string(tags.transferSyntax);
      if (UNCOMPRESSED.includes(syntax ?? '')) {
        const data = parser.parseDicom(head, { untilTag: tags.pixels });
        const pixels = data.elements[tags.pixels];
        if (pixels) pixels.dataOffset -= start.length;
        if (pixels || length >= file.size) return data;
      }
    } catch {
      continue;
    }
    if (syntax && !UNCOMPRESSED.includes(syntax)) {
      throw new OtherImage('this DICOM file is compressed; export it uncompressed');
    }
  }
  throw new InputError('the DICOM tags are truncated or damaged');
}

/** A frame's own groups come first, then those that all frames share, then the file's tags. */
function scopesOf(data: DataSet, frame: number): DataSet[] {
  const item = (parent: DataSet, tag: string, at = 0): DataSet[] => {
    const found = parent.elements[tag]?.items?.[at]?.dataSet;
    return found ? [found] : [];
  };
  const groups = [...item(data, tags.frameGroups, frame), ...item(data, tags.sharedGroups)];
  return [
    ...groups.flatMap((group) => Object.keys(group.elements).flatMap((tag) => item(group, tag))),
    data,
  ];
}

function numbersOf(scopes: DataSet[], tag: string, count: number): number[] | undefined {
  const text = scopes.map((scope) => scope.string(tag)).find(Boolean);
  if (!text) return undefined;
  const numbers = text.split('\\').map((word) => Number(word.replace(',', '.')));
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  throw new InputError(`the DICOM tag (${tag.slice(1, 5)},${tag.slice(5)}) is damaged`);
}

function imagesOf(data: DataSet, file: InputFile): DicomImage[] {
  const pixels = data.elements[tags.pixels];
  const short = (tag: string): number => data.uint16(tag) ?? 0;
  if (!pixels) {
    if (short(tags.rows)) throw new InputError('the file is truncated: it has no pixels');
    return [];
  }
  if (short(tags.samples) > 1 || data.string(tags.photometric) === 'PALETTE COLOR')
    throw new OtherImage('this image holds colours, not grey values');
  const bits = short(tags.bitsAllocated);
  const type = `${short(tags.signed) ? 'int' : 'uint'}${bits}` as VoxelType;
  if (!Object.hasOwn(voxelArrays, type)) throw new InputError(`${bits}-bit pixels are not read`);
  const frames = numbersOf([data], tags.frames, 1)?.[0] ?? 1;
  const size = checkedSize([short(tags.columns), short(tags.rows), frames]);
  const present = Math.min(pixels.length, file.size - pixels.dataOffset);
  const needed = byteCount({ size, type });
  if (present < needed || present > needed + 1)
    throw lengthMismatch({ path: file.path, size, type }, present);
  return Array.from({ length: frames }, (_, frame) => {
    const scopes = scopesOf(data, frame);
    const one = (tag: string): number | undefined => numbersOf(scopes, tag, 1)?.[0];
    const [slope, intercept] = [one(tags.slope) || 1, one(tags.intercept) ?? 0];
    const orientation = numbersOf(scopes, tags.orientation, 6);
    const position = numbersOf(frames > 1 ? scopes.slice(0, -1) : scopes, tags.position, 3);
    return {
      path: file.path,
      series: data.string(tags.series) ?? '',
      size: size.slice(0, 2),
      source: {
        file: file.path,
        type,
        bigEndian: data.string(tags.transferSyntax) === BIG_ENDIAN,
        offset: pixels.dataOffset + (frame * needed) / frames,
        rescale: slope !== 1 || intercept !== 0 ? { slope, intercept } : undefined,
        bitsStored: short(tags.bitsStored) < bits ? short(tags.bitsStored) : undefined,
      },
      pixel: (
        numbersOf(scopes, tags.pixelSpacing, 2) ?? numbersOf(scopes, tags.scannedSpacing, 2)
      )?.reverse(),
      axes: orientation && [orientation.slice(0, 3), orientation.slice(3)],
      position: position ?? (frame === 0 ? numbersOf([data], tags.position, 3) : undefined),
      location: one(tags.location),
      whiteIsZero: data.string(tags.photometric) === 'MONOCHROME1',
      sliceStep: one(tags.sliceSpacing) || one(tags.sliceThickness),
      instance: one(tags.instance),
    };
  });
}

/** A file's images. There are none in a file without pixels, such as a DICOMDIR. */
export async function readDicomImages(file: InputFile): Promise<DicomImage[]> {
  const data = await readTags(file);
  try {
    return imagesOf(data, file);
  } catch (error) {
    // The parser throws plain strings for a value that runs past the data.
    throw typeof error === 'string' ? new InputError('the DICOM tags are damaged') : error;
  }
}
