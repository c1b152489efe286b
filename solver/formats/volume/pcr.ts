/** The .pcr header that phoenix datos|x writes beside its .vol. Lengths are millimetres. */
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import type { VolumeFormat } from './format.ts';
import {
  choice,
  findDataFile,
  numbersIn,
  readSections,
  required,
  requiredNumbers,
  requiredSection,
} from './header.ts';
import { storedSlices } from './stored-voxels.ts';

const types: Record<string, VoxelType> = { 5: 'uint16', 10: 'float32' };

export const pcrFormat: VolumeFormat = {
  extensions: ['.pcr'],
  async open(file) {
    const fields = requiredSection(await readSections(file), 'VolumeData');
    const size = checkedSize(
      [...'XYZ'].map((axis) => requiredNumbers(fields, `Volume_Size${axis}`)[0]),
    );
    const type = choice(types, required(fields, 'Format'), 'the format');
    const length = numbersIn(fields, 'VoxelSizeRec')?.[0] ?? NaN;
    const path = findDataFile(file.path, fields.get('vol_file') ?? '', '.vol');
    const slices = await storedSlices({ path, size, type });
    return {
      size,
      type,
      slices,
      voxel: [length, length, length],
      unit: 'mm',
      files: [file.path, path],
    };
  },
};
