/** The .vgi header of VGStudio and of Nikon's scanners. `[file1]` describes the data file. */
import { basename } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize, type SliceSource } from '../../scan/voxels/volume.ts';
import type { StatedScale, VolumeFormat } from './format.ts';
import {
  choice,
  findDataFile,
  numbersIn,
  readSections,
  required,
  requiredNumbers,
  requiredSection,
  type Fields,
  type Section,
} from './header.ts';
import { AT_END } from './storage.ts';
import { storedSlices } from './stored-voxels.ts';

const types: Record<string, VoxelType> = {
  unsignedinteger8: 'uint8',
  unsignedinteger16: 'uint16',
  unsignedinteger32: 'uint32',
  signedinteger8: 'int8',
  signedinteger16: 'int16',
  signedinteger32: 'int32',
  float32: 'float32',
};

function describeFile(fields: Fields): { size: number[]; type: VoxelType; bigEndian: boolean } {
  choice({ raw: true }, fields.get('fileformat') ?? 'raw', 'the file format');
  const name = `${required(fields, 'Datatype')} ${required(fields, 'BitsPerElement')}`;
  return {
    size: checkedSize(requiredNumbers(fields, 'Size')),
    type: choice(types, name, 'the type'),
    bigEndian: /big/i.test(fields.get('endian') ?? fields.get('byteorder') ?? ''),
  };
}

export function describeVgi(sections: Section[]): StatedScale & { size: number[] } {
  const whole = sections.find(({ fields }) => fields.has('size'))?.fields ?? new Map();
  const geometry = sections.find(
    ({ name, fields }) => name === 'geometry' && fields.has('resolution'),
  );
  const fields = geometry?.fields ?? new Map();
  const voxel = numbersIn(fields, 'resolution');
  return { size: requiredNumbers(whole, 'Size'), voxel, units: [fields.get('unit')] };
}

/** The axes that the file, or else the volume, says to mirror. */
function mirrorsOf(sections: Section[]): boolean[] {
  const flags = sections
    .filter(({ name }) => name === 'file1' || name === 'representation')
    .map(({ fields }) => numbersIn(fields, 'Mirror'));
  return [0, 1, 2].map((axis) => flags.some((each) => each?.[axis]));
}

export const vgiFormat: VolumeFormat = {
  extensions: ['.vgi'],
  async open(file) {
    const sections = await readSections(file);
    const files = sections.filter(({ name }) => /^file\d+$/.test(name));
    if (new Set(files.map(({ group }) => group)).size > 1) {
      throw new InputError('this scene holds several volumes; export the one to be measured');
    }
    const { size, type } = describeFile(requiredSection(sections, 'file1'));
    const flipped = mirrorsOf(sections);
    const mirrored = [...'xyz'].filter((_, axis) => flipped[axis]).join(' and ');
    let slices: SliceSource[] = [];
    for (const { name, fields } of files) {
      const part = describeFile(fields);
      if (part.type !== type || part.size[0] !== size[0] || part.size[1] !== size[1]) {
        throw new InputError(`[${name}] differs from [file1] in size or type`);
      }
      const path = findDataFile(
        file.path,
        fields.get('name') ?? '',
        files.length === 1 ? '.vol' : undefined,
      );
      const skip = numbersIn(fields, 'SkipHeader')?.[0] ?? (/_scv$/i.test(path) ? AT_END : 0);
      slices = slices.concat(await storedSlices({ ...part, path, skip }));
    }
    return {
      ...describeVgi(sections),
      size: checkedSize(size.with(2, slices.length)),
      type,
      slices,
      flipped,
      source: basename(file.path),
      warnings: mirrored ? [`the volume was mirrored along ${mirrored}, as its header says`] : [],
      files: [file.path, ...new Set(slices.map((slice) => String(slice.file)))],
    };
  },
};
