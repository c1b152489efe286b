import { basename } from 'node:path';
import type { Operation } from '../../shared/operations.ts';
import { placementOf } from '../../shared/section.ts';
import { namingPath } from '../formats/common/file.ts';

export const fitNominal: Operation<'fitNominal'> = async (input, { progress }) => {
  const { cloud, nominal: source, readMilliseconds = 0 } = input;
  const began = performance.now();
  progress?.('Reading the nominal', 0);
  const nominal = await (await import('../inspect/nominal/read-nominal.ts')).readNominal(source);
  const read = readMilliseconds + performance.now() - began;
  const solver = await import('../inspect/nominal/fit-nominal.ts');
  const { result, ...rest } = await namingPath(source.path, async () =>
    solver.fitNominal(cloud, nominal, basename(source.path), progress),
  );
  const timings = { ...result.timings, read, total: readMilliseconds + performance.now() - began };
  return { ...rest, result: { ...result, ...placementOf(input), timings } };
};
