import { InputError } from '../../shared/errors.ts';
import type { NominalInput, UnitOptions } from '../../shared/operations.ts';

/** The solver reads any nominal but a project, whose latest result is read here. */
export async function nominalSource(
  path: string,
  units?: UnitOptions,
): Promise<NominalInput['nominal']> {
  if (!path.toLowerCase().endsWith('.nfold')) return { path, ...units };
  const { latest } = await (await import('./project-file.ts')).readProjectFile(path);
  if (!latest) throw new InputError(`${path}: the project has no fit to serve as a nominal`);
  return { path, ...units, result: latest.result };
}
