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
  return lendVolume(stated, options, async (volume) => {
    const scan = await (await import('../surface/surface.ts')).surfaceOfVolume(volume, options);
    const { section, progress } = options;
    if (!section || section === 'auto' || scan.cloud.dimension === 2) return scan;
    const { sectionOfVolume } = await import('../surface/volume-section.ts');
    const { sectionOfScan } = await import('../section/section.ts');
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
