/** For looking at a volume before its surface is found, which `readScan` then does. */
import type { Operation } from '../../shared/operations.ts';

export const surveyVolume: Operation<'surveyVolume'> = async (
  { path, ...options },
  { progress },
) => {
  const { withVolume } = await import('../volume/open.ts');
  const surveys = await import('../surface/survey.ts');
  return withVolume(path, { ...options, progress }, (volume) => {
    const { size, voxel, origin, axes } = volume;
    const { greys, edges, warnings } = surveys.surveyVolume(volume, options);
    return {
      size,
      voxel,
      origin,
      axes,
      threshold: edges?.threshold,
      histogram: greys.histogram,
      air: greys.phases?.air,
      material: greys.phases?.material,
      warnings: [...volume.warnings, ...warnings],
    };
  });
};

export const volumeSlice: Operation<'volumeSlice'> = async (input, { progress }) => {
  const { path, axis, index, longestSide, ...options } = input;
  const { keptVolume } = await import('../volume/kept-volume.ts');
  const { sliceImage } = await import('../volume/slice-image.ts');
  const { namingPath } = await import('../read/file.ts');
  const volume = await keptVolume(path, { ...options, progress });
  return namingPath(path, async () => sliceImage(volume, axis, index, longestSide));
};
