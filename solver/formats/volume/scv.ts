/** ZEISS's .uint16_scv and .uint8_scv: a little-endian header, then the voxels. Lengths are millimetres. */
import { dirname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import { withInputFile } from '../common/file.ts';
import type { VolumeFormat } from './format.ts';
import { findInFolder, withExtension } from './header.ts';
import { storedSlices } from './stored-voxels.ts';
import { vgiFormat } from './vgi.ts';

const offsets = { length: 0, mirrorZ: 4, size: 12, voxel: 24, end: 48 };

export const scvFormat: VolumeFormat = {
  extensions: ['.uint16_scv', '.uint8_scv'],
  async open(file, options) {
    const { path } = file;
    const vgi = findInFolder(dirname(path), [withExtension(path, '.vgi')]);
    if (vgi) return withInputFile(vgi, (header) => vgiFormat.open(header, options));
    const header = await file.read(0, offsets.end);
    const start = header.length < offsets.end ? 0 : header.readInt32LE(offsets.length);
    if (start < offsets.end) {
      throw new InputError('its header is blank or cut short, and no .vgi file is beside it');
    }
    const size = checkedSize([0, 1, 2].map((axis) => header.readInt32LE(offsets.size + 4 * axis)));
    const type = /8_scv$/i.test(path) ? 'uint8' : 'uint16';
    const isMirrored = header.readInt32LE(offsets.mirrorZ) !== 0;
    return {
      size,
      type,
      slices: await storedSlices({ path, size, type, start }),
      voxel: [0, 1, 2].map((axis) => header.readDoubleLE(offsets.voxel + 8 * axis)),
      units: ['mm'],
      flipped: [false, false, isMirrored],
      warnings: isMirrored ? ['the volume was mirrored along z, as its header says'] : [],
    };
  },
};
