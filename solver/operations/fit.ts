import type { Operation } from '../../shared/operations.ts';
import { completed, naming } from './outcome.ts';

export const fit: Operation<'fit'> = async (input, { progress }) => {
  const { cloud, labels, model, modelName } = input;
  const { fitModel } = await import('../fit/fit.ts');
  const result = naming(modelName, () => fitModel(cloud, labels, model, { progress }));
  return completed(result, input);
};
