/** A volume is read as a scan by finding its surface. */
import type { Scan } from '../../../shared/scan.ts';
import type { ReadOptions } from '../../scan/read-options.ts';
import type { ScanFormat } from '../common/format.ts';
import type { StatedVolume } from './format.ts';
import {
  lendVolume,
  openVolumeFile,
  openVolumeFolder,
  recognizesVolume,
  volumeExtensions,
} from './open.ts';

function surfaceOf(stated: StatedVolume, options: ReadOptions): Promise<Scan> {
  return lendVolume(stated, options, async (volume) => {
    if (options.asMesh && volume.size[2] > 1) {
      const { meshOfVolume } = await import('../../scan/isosurface/volume-mesh.ts');
      return { ...(await meshOfVolume(volume, options)), scale: volume.scale };
    }
    const { surfaceOfVolume } = await import('../../scan/isosurface/isosurface.ts');
    const scan = { ...(await surfaceOfVolume(volume, options)), scale: volume.scale };
    const { section, progress } = options;
    if (!section || section === 'auto' || scan.cloud.dimension === 2) return scan;
    const { sectionOfVolume } = await import('../../scan/isosurface/volume-section.ts');
    const { sectionOfScan } = await import('../../scan/section/section.ts');
    const exact = sectionOfVolume(volume, section, options);
    const cut = sectionOfScan({ ...scan, section }, progress, exact);
    return { ...scan, ...cut, warnings: [...scan.warnings, ...cut.warnings] };
  });
}

export const volumeFormat: ScanFormat = {
  extensions: volumeExtensions,
  recognizes: recognizesVolume,
  async read(file, options) {
    const stated = await openVolumeFile(file, options);
    return { ...(await surfaceOf(stated, options)), files: stated.files };
  },
  async readFolder(path, options) {
    const stated = await openVolumeFolder(path, options);
    return stated && surfaceOf(stated, options);
  },
};
