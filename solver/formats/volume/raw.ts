/** Bare voxels, described by the user or by a header of the same name. */
import { basename, dirname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import { withInputFile } from '../common/file.ts';
import type { VolumeFormat } from './format.ts';
import { findInFolder, withExtension } from './header.ts';
import { metaImageFormat } from './meta-image.ts';
import { niftiFormat } from './nifti.ts';
import { nrrdFormat } from './nrrd.ts';
import { pcrFormat } from './pcr.ts';
import { pyhstFormat } from './pyhst.ts';
import { storedSlices } from './stored-voxels.ts';
import { vgiFormat } from './vgi.ts';

const headers = {
  '.vgi': vgiFormat,
  '.pcr': pcrFormat,
  '.mhd': metaImageFormat,
  '.nhdr': nrrdFormat,
  '.info': pyhstFormat,
  '.hdr': niftiFormat,
};

export const rawFormat: VolumeFormat = {
  extensions: ['.raw', '.vol', '.img'],
  async open({ path }, options) {
    const { type, bigEndian } = options;
    if (options.size && type) {
      const size = checkedSize(options.size);
      return { size, type, slices: await storedSlices({ path, size, type, bigEndian }) };
    }
    for (const [extension, format] of options.size || type ? [] : Object.entries(headers)) {
      const header = findInFolder(dirname(path), [
        withExtension(path, extension),
        basename(path) + extension,
      ]);
      if (header) return withInputFile(header, (file) => format.open(file, options));
    }
    throw new InputError(
      'a raw volume needs both its size and its type, such as --size 512,512,300 --type uint16',
    );
  },
};
