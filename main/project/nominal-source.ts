import { InputError } from '../../shared/errors.ts';
import type { NominalInput } from '../../shared/operations.ts';
import type { Unit } from '../../shared/scan.ts';

/** The solver reads any nominal but a project, whose latest result is read here. */
export async function nominalSource(path: string, unit?: Unit): Promise<NominalInput['nominal']> {
  if (!path.toLowerCase().endsWith('.nfold')) return { path, unit };
  const { latest } = await (await import('./project-file.ts')).readProjectFile(path);
  if (!latest) throw new InputError(`${path}: the project has no fit to serve as a nominal`);
  return { path, result: latest.result };
}
