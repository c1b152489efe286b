import type { Operation } from '../../shared/operations.ts';
import { namingPath } from '../formats/common/file.ts';

export const section: Operation<'section'> = async (input, { progress }) =>
  (await import('../scan/section/section.ts')).sectionOfScan(input, progress);

export const readScan: Operation<'readScan'> = async ({ path, ...options }, context) => {
  const { progress } = context;
  const { files, ...scan } = await (
    await import('../formats/read-scan.ts')
  ).readScan(path, { ...options, progress });
  const { checksumOf } = await import('../formats/common/checksum.ts');
  const sha256 = options.skipChecksum ? undefined : await checksumOf(path, files);
  // A volume's reader makes the cut itself, from the grey values.
  if (!options.section || scan.plane) return { ...scan, sha256 };
  const request = options.section;
  const cut = await namingPath(path, () => section({ ...scan, section: request }, context));
  return {
    ...cut,
    ...(scan.volume && { volume: scan.volume }),
    sha256,
    warnings: [...scan.warnings, ...cut.warnings],
  };
};
