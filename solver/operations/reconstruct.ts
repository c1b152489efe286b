import type { Operation } from '../../shared/operations.ts';
import { completed, inspected, naming, withMeasurements } from './outcome.ts';

export const reconstruct: Operation<'reconstruct'> = async (input, { progress }) => {
  const { cloud, tolerance, splines, freeform, volume, name } = input;
  const solver = await import('../reconstruct/reconstruct.ts');
  const { labels, model, result } = naming(name, () =>
    solver.reconstruct(cloud, { tolerance, splines, freeform, blur: volume?.blur, progress }),
  );
  const measured = await inspected({ cloud, labels, result }, input);
  return { labels, model: withMeasurements(model, input), result: completed(measured, input) };
};

export const symmetry: Operation<'symmetry'> = async (
  { cloud, tolerance, volume, name },
  { progress },
) => {
  const { listSymmetries } = await import('../reconstruct/reconstruct.ts');
  return naming(name, () => listSymmetries(cloud, { tolerance, blur: volume?.blur, progress }));
};
