/** A volume is read as a scan by finding its surface. */
import type { Scan } from '../../shared/scan.ts';
import type { StatedVolume } from '../volume/format.ts';
import {
  lendVolume,
  openVolumeFile,
  openVolumeFolder,
  recognizesVolume,
  volumeExtensions,
} from '../volume/open.ts';
import type { ReadOptions, ScanFormat } from './format.ts';

function surfaceOf(stated: StatedVolume, options: ReadOptions): Promise<Scan> {
  return lendVolume(stated, options, async (volume) =>
    (await import('../surface/surface.ts')).surfaceOfVolume(volume, options),
  );
}

export const volumeFormat: ScanFormat = {
  extensions: volumeExtensions,
  recognizes: recognizesVolume,
  read: async (file, options) => surfaceOf(await openVolumeFile(file, options), options),
  async readFolder(path, options) {
    const stated = await openVolumeFolder(path, options);
    return stated && surfaceOf(stated, options);
  },
};
