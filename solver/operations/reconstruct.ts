import { InputError } from '../../shared/errors.ts';
import type { Operation } from '../../shared/operations.ts';
import { placementOf } from '../../shared/section.ts';

function naming<Made>(name: string | undefined, work: () => Made): Made {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && name) throw new InputError(`${name}: ${error.message}`);
    throw error;
  }
}

export const reconstruct: Operation<'reconstruct'> = async (input, { progress }) => {
  const { cloud, tolerance, name, readMilliseconds: read = 0 } = input;
  const solver = await import('../reconstruct/reconstruct.ts');
  const { result, ...rest } = naming(name, () =>
    solver.reconstruct(cloud, { tolerance, progress }),
  );
  const timings = { ...result.timings, read, total: result.timings.total + read };
  return { ...rest, result: { ...result, ...placementOf(input), timings } };
};

export const symmetry: Operation<'symmetry'> = async ({ cloud, tolerance, name }, { progress }) => {
  const { listSymmetries } = await import('../reconstruct/reconstruct.ts');
  return naming(name, () => listSymmetries(cloud, { tolerance, progress }));
};
