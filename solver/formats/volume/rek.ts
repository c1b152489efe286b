/** Fraunhofer's .rek: a little-endian header of fixed length, then the voxels. */
import { InputError } from '../../../shared/errors.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import type { VolumeFormat } from './format.ts';
import { choice, singlePrecision } from './header.ts';
import { storedSlices } from './stored-voxels.ts';

const HEADER_LENGTH = 2048;
const offsets = { width: 0, height: 2, bits: 4, depth: 6, pixel: 584, sliceStep: 588 };
const types: Record<string, VoxelType> = { 8: 'uint8', 16: 'uint16', 32: 'float32' };

export const rekFormat: VolumeFormat = {
  extensions: ['.rek'],
  async open(file) {
    if (file.size < HEADER_LENGTH) throw new InputError('the file is truncated within its header');
    const header = await file.read(0, HEADER_LENGTH);
    const size = checkedSize(
      [offsets.width, offsets.height, offsets.depth].map((at) => header.readUInt16LE(at)),
    );
    const type = choice(types, String(header.readUInt16LE(offsets.bits)), 'the bit depth');
    const voxel = [offsets.pixel, offsets.pixel, offsets.sliceStep].map((at) =>
      singlePrecision(header.readFloatLE(at)),
    );
    const slices = await storedSlices({ path: file.path, size, type, start: HEADER_LENGTH });
    return { size, type, slices, voxel, units: ['um'] };
  },
};
