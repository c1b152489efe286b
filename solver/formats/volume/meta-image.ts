/** MetaImage, with the data after the header (.mha) or in files of their own (.mhd). */
import { statSync } from 'node:fs';
import { InputError } from '../../../shared/errors.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import type { InputFile } from '../common/file.ts';
import { decodeText } from '../common/text.ts';
import type { VolumeFormat } from './format.ts';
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
import type { VoxelStorage } from './storage.ts';
import { slicesInFiles } from './stored-voxels.ts';

const types: Record<string, VoxelType> = {
  met_uchar: 'uint8',
  met_char: 'int8',
  met_ushort: 'uint16',
  met_short: 'int16',
  met_uint: 'uint32',
  met_int: 'int32',
  met_ulong: 'uint32',
  met_long: 'int32',
  met_float: 'float32',
  met_double: 'float64',
};

async function readHeader(
  file: InputFile,
): Promise<{ fields: Fields; listed: string[]; remarks: string[]; end: number }> {
  const head = await file.read(0, HEADER_BYTES);
  const local = /ElementDataFile[ \t]*=[ \t]*LOCAL[ \t]*\r?\n/i.exec(head.toString('latin1'));
  const end = local ? local.index + local[0].length : head.length;
  const fields: Fields = new Map();
  const [listed, remarks]: string[][] = [[], []];
  for (const line of decodeText(head.subarray(0, end)).split(/[\r\n]+/)) {
    const equals = line.indexOf('=');
    if (/^LIST\b/i.test(fields.get('elementdatafile') ?? '')) listed.push(line.trim());
    else if (/^\s*(#|\/\/|comment\b|\w*units?\s*=)/i.test(line) && !/^\s*distance/i.test(line))
      remarks.push(line);
    else if (equals > 0) fields.set(keyOf(line.slice(0, equals)), line.slice(equals + 1).trim());
  }
  return { fields, listed: listed.filter(Boolean), remarks, end };
}

export const metaImageFormat: VolumeFormat = {
  extensions: ['.mhd', '.mha'],
  async open(file, options) {
    const { fields, listed, remarks, end } = await readHeader(file);
    const says = (pattern: RegExp, name: string): boolean =>
      pattern.test(fields.get(keyOf(name)) ?? '');
    const isTrue = (name: string): boolean => says(/^[t1]/i, name);
    const sizes = requiredNumbers(fields, 'DimSize');
    const size = checkedSize(sizes);
    if ((numbersIn(fields, 'ElementNumberOfChannels')?.[0] ?? 1) !== 1) {
      throw new InputError('this image holds vectors or colours, not grey values');
    }
    const matrix = numbersIn(fields, 'TransformMatrix', 'Rotation', 'Orientation');
    if (matrix && matrix.length !== sizes.length ** 2) {
      throw new InputError(`the header's "TransformMatrix" is not ${sizes.length ** 2} numbers`);
    }
    const unit = fields.get('distanceunits')?.replace('?', '');
    const placement = {
      axes:
        matrix &&
        sizes.map((_, axis) => matrix.slice(axis * sizes.length, (axis + 1) * sizes.length)),
      voxel: numbersIn(fields, 'ElementSpacing', 'ElementSize'),
      origin: numbersIn(fields, 'Offset', 'Position', 'Origin'),
      ...(unit ? { units: [unit] } : unitsInRemarks(remarks, options)),
    };
    const type = choice(types, required(fields, 'ElementType'), 'the type');
    const named = required(fields, 'ElementDataFile');
    const local = /^LOCAL$/i.test(named);
    const names = listed.length ? listed : (numberedNames(named, size[2]) ?? [named]);
    const paths = local ? [file.path] : names.map((name) => findDataFile(file.path, name));
    const encoding = isTrue('CompressedData')
      ? 'deflate'
      : says(/^[f0]/i, 'BinaryData')
        ? 'text'
        : undefined;
    const bigEndian = isTrue('BinaryDataByteOrderMSB') || isTrue('ElementByteOrderMSB');
    const header = numbersIn(fields, 'HeaderSize')?.[0] ?? 0;
    if (!Number.isSafeInteger(header)) throw new InputError(`${header} is not a header's size`);
    const start = header > 0 ? header : local ? end : 0;
    const skip = Math.min(0, header);
    const packedBytes = numbersIn(fields, 'CompressedDataSize')?.[0] ?? 0;
    if (
      encoding === 'deflate' &&
      paths.length === 1 &&
      statSync(paths[0]).size - start < packedBytes
    ) {
      throw new InputError('the data are truncated: they are shorter than "CompressedDataSize"');
    }
    const warnings: string[] = [];
    const parts = paths.map((path): VoxelStorage => ({
      path,
      size,
      type,
      encoding,
      bigEndian,
      start,
      skip,
      warnings,
    }));
    const files = [...new Set([file.path, ...paths])];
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
