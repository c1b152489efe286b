import type { Operation } from '../../shared/operations.ts';

export const section: Operation<'section'> = async (input, { progress }) =>
  (await import('../section/section.ts')).sectionOfScan(input, progress);

export const readScan: Operation<'readScan'> = async ({ path, ...options }, context) => {
  const { progress } = context;
  const scan = await (await import('../read/scan.ts')).readScan(path, { ...options, progress });
  // A volume's reader makes the cut itself, from the grey values.
  if (!options.section || scan.plane) return scan;
  const { namingPath } = await import('../read/file.ts');
  const request = options.section;
  const cut = await namingPath(path, () => section({ ...scan, section: request }, context));
  return { ...cut, warnings: [...scan.warnings, ...cut.warnings] };
};
