/** NRRD, with the data after the header (.nrrd) or in files of their own (.nhdr). */
import { InputError } from '../../../shared/errors.ts';
import { norm, type Vector } from '../../../shared/vector.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import { withInputFile, type InputFile } from '../common/file.ts';
import { decodeText, LINE_FEED, quoted } from '../common/text.ts';
import type { StatedVolume, VolumeFormat } from './format.ts';
import {
  choice,
  findDataFile,
  HEADER_BYTES,
  keyOf,
  numberedNames,
  numbersIn,
  required,
  requiredNumbers,
  type Fields,
} from './header.ts';
import type { Encoding, VoxelStorage } from './storage.ts';
import { slicesInFiles } from './stored-voxels.ts';

const spellings: Record<VoxelType, string> = {
  uint8: 'uchar unsignedchar uint8 uint8_t',
  int8: 'signedchar int8 int8_t',
  uint16: 'ushort unsignedshort unsignedshortint uint16 uint16_t',
  int16: 'short shortint signedshort signedshortint int16 int16_t',
  uint32: 'uint unsignedint uint32 uint32_t',
  int32: 'int signedint int32 int32_t',
  float32: 'float',
  float64: 'double',
};
const types = Object.fromEntries(
  Object.entries(spellings).flatMap(([type, names]) =>
    names.split(' ').map((name) => [name, type as VoxelType]),
  ),
);

const encodings: Record<string, Encoding | undefined> = {
  raw: undefined,
  gz: 'deflate',
  gzip: 'deflate',
  bz2: 'bzip2',
  bzip2: 'bzip2',
  ascii: 'text',
  text: 'text',
  txt: 'text',
};

const recognizes = (head: Buffer): boolean =>
  /^(\xef\xbb\xbf)?NRRD0/.test(head.toString('latin1', 0, 8));

async function readHeader(
  file: InputFile,
): Promise<{ fields: Fields; listed: string[]; end: number }> {
  const head = await file.read(0, HEADER_BYTES);
  const blank = /\n\r?\n/.exec(head.toString('latin1'));
  const text = decodeText(head.subarray(0, blank?.index));
  if (!text.startsWith('NRRD0')) {
    throw new InputError('this is not a NRRD file: it does not start with NRRD');
  }
  const fields: Fields = new Map();
  const listed: string[] = [];
  for (const line of text.split(/[\r\n]+/)) {
    const field = /^([^#:]+):(?!=)(.*)$/.exec(line);
    if (/^LIST\b/.test(fields.get('datafile') ?? '')) listed.push(line.trim());
    else if (field) fields.set(keyOf(field[1]), field[2].trim());
  }
  if (!blank && !fields.has('datafile')) {
    throw new InputError('this is only a header: it names no data file, and no data follow it');
  }
  return { fields, listed: listed.filter(Boolean), end: blank ? blank.index + blank[0].length : 0 };
}

function vectorsIn(fields: Fields, name: string, count: number): Vector[] | undefined {
  const text = fields.get(keyOf(name));
  if (!text) return undefined;
  const vectors = [...text.matchAll(/\(([^()]*)\)/g)].map(([, list]) =>
    list.split(',').map(Number),
  );
  if (vectors.length === count && vectors.flat().every(Number.isFinite)) return vectors;
  throw new InputError(`the header's "${name}" is not ${count} × a vector: ${quoted(text)}`);
}

function placementOf(fields: Fields, dimension: number): Partial<StatedVolume> {
  const axes = vectorsIn(fields, 'space directions', dimension);
  const voxel = axes?.map(norm) ?? numbersIn(fields, 'spacings');
  const units = (fields.get('spaceunits') ?? fields.get('units'))?.match(/[^"\s]+/g) ?? [];
  if (new Set(units).size > 1) throw new InputError('the axes are in different units');
  // An axis's minimum is the edge of its first voxel, unless the samples are said to be nodes.
  const inset = /node/i.test(fields.get('centers') ?? fields.get('centerings') ?? '') ? 0 : 0.5;
  const origin =
    vectorsIn(fields, 'space origin', 1)?.[0] ??
    numbersIn(fields, 'axis mins')?.map((min, axis) => min + inset * (voxel?.[axis] || 1) || 0);
  return { axes, voxel, origin, unit: units[0] };
}

async function skipLines(path: string, start: number, count: number): Promise<number> {
  if (!count) return start;
  const bytes = await withInputFile(path, (file) => file.read(start, HEADER_BYTES));
  let at = 0;
  for (let line = 0; line < count; line++) {
    at = bytes.indexOf(LINE_FEED, at) + 1;
    if (at === 0) throw new InputError(`the data do not have ${count} lines to skip`);
  }
  return start + at;
}

export const nrrdFormat: VolumeFormat = {
  extensions: ['.nrrd', '.nhdr'],
  recognizes,
  async open(file, { progress }) {
    const { fields, listed, end } = await readHeader(file);
    const sizes = requiredNumbers(fields, 'sizes');
    const size = checkedSize(sizes);
    if (/vector|colou?r|complex|matrix/i.test(fields.get('kinds') ?? '')) {
      throw new InputError('this array holds vectors or colours, not grey values');
    }
    const placement = placementOf(fields, sizes.length);
    const type = choice(types, required(fields, 'type'), 'the type');
    const encoding = choice(encodings, required(fields, 'encoding'), 'the encoding');
    const endian = fields.get('endian') ?? 'little';
    const bigEndian = choice({ little: false, big: true }, endian, 'the byte order');
    const skip = numbersIn(fields, 'byte skip')?.[0];
    const named = fields.get('datafile');
    const names = listed.length ? listed : named && (numberedNames(named, size[2]) ?? [named]);
    const parts: VoxelStorage[] = [];
    const warnings: string[] = [];
    for (const path of names ? names.map((name) => findDataFile(file.path, name)) : [file.path]) {
      const start = await skipLines(
        path,
        names ? 0 : end,
        numbersIn(fields, 'line skip')?.[0] ?? 0,
      );
      parts.push({ path, size, type, encoding, bigEndian, skip, start, warnings });
    }
    const files = [...new Set([file.path, ...parts.map(({ path }) => path)])];
    return {
      ...placement,
      size,
      type,
      warnings,
      files,
      slices: await slicesInFiles(parts, progress),
    };
  },
};
