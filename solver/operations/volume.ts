/** Surveys a volume's grey values, without finding its surface as `readScan` does. */
import type { Operation } from '../../shared/operations.ts';
import { namingPath } from '../formats/common/file.ts';

export const surveyVolume: Operation<'surveyVolume'> = async (
  { path, ...options },
  { progress },
) => {
  const { withVolume } = await import('../formats/volume/open.ts');
  const calibration = await import('../scan/isosurface/calibration.ts');
  return withVolume(path, { ...options, progress }, (volume) => {
    const { greys, edges, warnings } = calibration.calibrate(volume, options);
    return {
      ...calibration.describeVolume(volume, edges),
      histogram: greys.histogram,
      air: greys.phases?.air,
      material: greys.phases?.material,
      warnings: [...volume.warnings, ...warnings],
    };
  });
};

export const volumeSlice: Operation<'volumeSlice'> = async (input, { progress }) => {
  const { path, axis, index, longestSide, ...options } = input;
  const { keptVolume } = await import('../formats/volume/kept-volume.ts');
  const { sliceImage } = await import('../scan/voxels/slice-image.ts');
  const volume = await keptVolume(path, { ...options, progress });
  return namingPath(path, async () => sliceImage(volume, axis, index, longestSide));
};

export const volumeSection: Operation<'volumeSection'> = async (
  { volume: { path, ...options }, ...input },
  { progress },
) => {
  const { withVolume } = await import('../formats/volume/open.ts');
  const { sectionOfVolume } = await import('../scan/isosurface/volume-section.ts');
  const { sectionOfScan } = await import('../scan/section/section.ts');
  const { section } = input;
  if (section === 'auto') return sectionOfScan(input, progress);
  const { keptVolume } = await import('../formats/volume/kept-volume.ts');
  const exact = input.preview
    ? sectionOfVolume(await keptVolume(path, options), section, options)
    : await withVolume(path, { ...options, progress }, (volume) =>
        sectionOfVolume(volume, section, options),
      );
  return sectionOfScan(input, progress, exact);
};

export const writeVolumeExample: Operation<'writeVolumeExample'> = async (
  { path },
  { progress },
) => {
  progress?.('Simulating the CT scan', 0);
  const { writeFile } = await import('node:fs/promises');
  const { scanHub } = await import('../../resources/examples/ct-hub.ts');
  const { toNrrd } = await import('../../resources/examples/ct-scan.ts');
  await writeFile(path, toNrrd(scanHub()));
};
