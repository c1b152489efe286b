/** The .vgi header of VGStudio and of Nikon's scanners. `[file1]` describes the data file. */
import { InputError } from '../../../shared/errors.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize, type SliceSource } from '../../scan/voxels/volume.ts';
import type { VolumeFormat } from './format.ts';
import {
  choice,
  findDataFile,
  numbersIn,
  readSections,
  required,
  requiredNumbers,
  requiredSection,
  type Fields,
} from './header.ts';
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

export const vgiFormat: VolumeFormat = {
  extensions: ['.vgi'],
  async open(file) {
    const sections = await readSections(file);
    const files = sections.filter(({ name }) => /^file\d+$/.test(name));
    if (new Set(files.map(({ group }) => group)).size > 1) {
      throw new InputError('this scene holds several volumes; export the one to be measured');
    }
    const { size, type } = describeFile(requiredSection(sections, 'file1'));
    const geometry = sections.find(({ name }) => name === 'geometry')?.fields ?? new Map();
    const voxel = numbersIn(geometry, 'resolution');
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
      slices = slices.concat(
        await storedSlices({ ...part, path, skip: numbersIn(fields, 'SkipHeader')?.[0] }),
      );
    }
    return {
      size: checkedSize(size.with(2, slices.length)),
      type,
      slices,
      voxel,
      unit: geometry.get('unit'),
      files: [file.path, ...new Set(slices.map((slice) => String(slice.file)))],
    };
  },
};
