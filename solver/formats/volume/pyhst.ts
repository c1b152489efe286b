/** The .info file that PyHST writes beside its .vol. Lengths are micrometres. */
import { statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { voxelTypes, type VoxelType } from '../../../shared/volume.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import type { VolumeFormat } from './format.ts';
import { choice, findDataFile, numbersIn, readSections, requiredNumbers } from './header.ts';
import { storedSlices } from './stored-voxels.ts';

const types = Object.fromEntries(voxelTypes.map((type) => [type, type]));
/** PyHST writes floats. The tools that reduce them to whole numbers copy its header as it is. */
const reducedTypes: Record<number, VoxelType | undefined> = { 1: 'uint8', 2: 'uint16' };

export const pyhstFormat: VolumeFormat = {
  extensions: ['.info'],
  async open(file) {
    const [{ fields }] = await readSections(file);
    const size = checkedSize([...'XYZ'].map((axis) => requiredNumbers(fields, `NUM_${axis}`)[0]));
    const name = basename(file.path, extname(file.path));
    const path = findDataFile(file.path, /\.(vol|raw)$/i.test(name) ? name : `${name}.vol`, '.raw');
    const named = fields.get('data_type');
    const type = named
      ? choice(types, named, 'the type')
      : (reducedTypes[statSync(path).size / (size[0] * size[1] * size[2])] ?? 'float32');
    const order = fields.get('byteorder') ?? 'LOWBYTEFIRST';
    const bigEndian = choice({ lowbytefirst: false, highbytefirst: true }, order, 'the byte order');
    const length = numbersIn(fields, 'voxelSize')?.[0] ?? NaN;
    return {
      size,
      type,
      slices: await storedSlices({ path, size, type, bigEndian }),
      voxel: [length, length, length],
      units: ['um'],
      source: basename(file.path),
      files: [file.path, path],
    };
  },
};
