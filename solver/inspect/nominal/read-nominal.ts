import { extname } from 'node:path';
import { isStepPath } from '../../../shared/brep.ts';
import { InputError } from '../../../shared/errors.ts';
import type { NominalInput } from '../../../shared/operations.ts';
import { namingPath } from '../../formats/common/file.ts';
import { readModelJson } from '../../formats/model.ts';
import { nominalOfResult } from './from-result.ts';
import type { Nominal } from './nominal.ts';

export async function readNominal({
  path,
  result,
  ...units
}: NominalInput['nominal']): Promise<Nominal> {
  const extension = extname(path).toLowerCase();
  if (result || extension === '.json') {
    const json = result ?? (await readModelJson(path));
    if (units.forceUnit && units.forceUnit !== 'mm') {
      throw new InputError(`${path}: a result is always in millimetres; leave out --nominal-unit`);
    }
    return namingPath(path, async () => nominalOfResult(json));
  }
  if (isStepPath(path))
    return (await import('./from-step.ts')).nominalOfStep(path, units.forceUnit);
  if (extension === '.dxf')
    return (await import('./from-drawing.ts')).nominalOfDrawing(path, units);
  throw new InputError(
    `${path}: a nominal is a .dxf drawing, a .step file, a .json result or a .nfold project`,
  );
}
