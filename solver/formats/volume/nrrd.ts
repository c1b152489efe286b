/** NRRD, with the data after the header (.nrrd) or in files of their own (.nhdr). */
import { InputError } from '../../../shared/errors.ts';
import { norm, type Vector } from '../../../shared/vector.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import { withInputFile, type InputFile } from '../common/file.ts';
import { decodeText, LINE_FEED, quoted } from '../common/text.ts';
import { unitNamed } from '../common/units.ts';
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
  unitsInRemarks,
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

const LEFT_HANDED = /^(LAST?|left.anterior.superior(.time)?|3D.left.handed(.time)?)$/i;

const recognizes = (head: Buffer): boolean =>
  /^(\xef\xbb\xbf)?NRRD0/.test(head.toString('latin1', 0, 8));

async function readHeader(
  file: InputFile,
): Promise<{ fields: Fields; listed: string[]; remarks: string[]; end: number }> {
  const head = await file.read(0, HEADER_BYTES);
  const blank = /\n\r?\n/.exec(head.toString('latin1'));
  const text = decodeText(head.subarray(0, blank?.index));
  if (!text.startsWith('NRRD0')) {
    throw new InputError('this is not a NRRD file: it does not start with NRRD');
  }
  const fields: Fields = new Map();
  const [listed, remarks]: string[][] = [[], []];
  for (const line of text.split(/[\r\n]+/)) {
    const field = /^([^#:]+):(?!=)(.*)$/.exec(line);
    if (/^LIST\b/.test(fields.get('datafile') ?? '')) listed.push(line.trim());
    else if (field) fields.set(keyOf(field[1]), field[2].trim());
    else remarks.push(line);
  }
  if (!blank && !fields.has('datafile')) {
    throw new InputError('this is only a header: it names no data file, and no data follow it');
  }
  return {
    fields,
    listed: listed.filter(Boolean),
    remarks,
    end: blank ? blank.index + blank[0].length : 0,
  };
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

/** A list of units, each in quotes or not. An empty one is unknown. */
const unitsIn = (text = ''): string[] =>
  Array.from(text.matchAll(/"([^"]*)"|[^\s",]+/g), ([word, inner]) => inner ?? word);

/** Places the voxels by vectors in a space, whose own coordinates each have a unit. */
function placementInSpace(fields: Fields, steps: Vector[]): Partial<StatedVolume> {
  const names = unitsIn(fields.get('spaceunits') ?? fields.get('units'));
  const lengths = names.map((name) => unitNamed(name)?.millimetres ?? NaN);
  if (new Set(lengths).size > 1 && lengths.includes(NaN)) {
    throw new InputError('the axes are in different units, and not all are known');
  }
  const factors = [0, 1, 2].map((axis) => lengths[axis] / lengths[0] || 1);
  // In a left-handed space, x is reversed: left-anterior-superior becomes right-anterior-superior.
  if (LEFT_HANDED.test(fields.get('space') ?? '')) factors[0] = -1;
  const converted = (vector: Vector): Vector =>
    vector.map((part, axis) => part * factors[axis] + 0);
  const axes = steps.map(converted);
  const origin = vectorsIn(fields, 'space origin', 1)?.map(converted)[0];
  return { axes, voxel: axes.map(norm), origin, units: names.slice(0, 1) };
}

function placementOf(fields: Fields, sizes: number[]): Partial<StatedVolume> {
  const steps = vectorsIn(fields, 'space directions', sizes.length);
  // An axis's minimum is the edge of its first voxel, unless the samples are said to be nodes.
  const inset = /node/i.test(fields.get('centers') ?? fields.get('centerings') ?? '') ? 0 : 0.5;
  const [mins, maxs] = [numbersIn(fields, 'axis mins'), numbersIn(fields, 'axis maxs')];
  const inSpace = steps && placementInSpace(fields, steps);
  const voxel =
    inSpace?.voxel ??
    numbersIn(fields, 'spacings') ??
    maxs?.map((max, axis) => (max - (mins?.[axis] ?? NaN)) / (sizes[axis] - 1 + 2 * inset));
  const origin =
    (inSpace ? inSpace.origin : vectorsIn(fields, 'space origin', 1)?.[0]) ??
    mins?.map((min, axis) => min + inset * (voxel?.[axis] || 1) || 0);
  const units = unitsIn(fields.get('spaceunits') ?? fields.get('units'));
  const flipped = [!steps && LEFT_HANDED.test(fields.get('space') ?? '')];
  return { units, ...inSpace, voxel, origin, flipped };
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
  async open(file, options) {
    const { fields, listed, remarks, end } = await readHeader(file);
    const sizes = requiredNumbers(fields, 'sizes');
    const size = checkedSize(sizes);
    if (/vector|colou?r|complex|matrix/i.test(fields.get('kinds') ?? '')) {
      throw new InputError('this array holds vectors or colours, not grey values');
    }
    const placement = placementOf(fields, sizes);
    if (!placement.units?.some(Boolean)) Object.assign(placement, unitsInRemarks(remarks, options));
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
      slices: await slicesInFiles(parts, options.progress),
    };
  },
};
