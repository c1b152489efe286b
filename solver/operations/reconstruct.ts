import type { Operation } from '../../shared/operations.ts';
import { completed, naming } from './outcome.ts';

export const reconstruct: Operation<'reconstruct'> = async (input, { progress }) => {
  const { cloud, tolerance, name } = input;
  const solver = await import('../reconstruct/reconstruct.ts');
  const { result, ...rest } = naming(name, () =>
    solver.reconstruct(cloud, { tolerance, progress }),
  );
  return { ...rest, result: completed(result, input) };
};

export const symmetry: Operation<'symmetry'> = async ({ cloud, tolerance, name }, { progress }) => {
  const { listSymmetries } = await import('../reconstruct/reconstruct.ts');
  return naming(name, () => listSymmetries(cloud, { tolerance, progress }));
};
