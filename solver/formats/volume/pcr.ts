/** The .pcr header that phoenix datos|x writes beside its .vol. Lengths are millimetres. */
import { basename } from 'node:path';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import type { StatedScale, VolumeFormat } from './format.ts';
import {
  choice,
  findDataFile,
  numbersIn,
  readSections,
  required,
  requiredNumbers,
  requiredSection,
  type Section,
} from './header.ts';
import { storedSlices } from './stored-voxels.ts';

const types: Record<string, VoxelType> = { 1: 'uint8', 5: 'uint16', 10: 'float32' };

export function describePcr(sections: Section[]): StatedScale & { size: number[] } {
  const fields = requiredSection(sections, 'VolumeData');
  const sizes = [...'XYZ'].map((axis) => requiredNumbers(fields, `Volume_Size${axis}`)[0]);
  const length = numbersIn(fields, 'VoxelSizeRec')?.[0] ?? NaN;
  return { size: checkedSize(sizes), voxel: [length, length, length], units: ['mm'] };
}

export const pcrFormat: VolumeFormat = {
  extensions: ['.pcr'],
  async open(file) {
    const sections = await readSections(file);
    const described = describePcr(sections);
    const fields = requiredSection(sections, 'VolumeData');
    const type = choice(types, required(fields, 'Format'), 'the format');
    const path = findDataFile(file.path, fields.get('vol_file') ?? '', '.vol');
    const slices = await storedSlices({ path, size: described.size, type });
    return { ...described, type, slices, source: basename(file.path), files: [file.path, path] };
  },
};
