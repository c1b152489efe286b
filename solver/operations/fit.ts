import type { Operation } from '../../shared/operations.ts';
import { completed, inspected, naming } from './outcome.ts';

export const fit: Operation<'fit'> = async (input, { progress }) => {
  const { cloud, labels, model, modelName, volume } = input;
  const { fitModel } = await import('../fit/fit.ts');
  const result = naming(modelName, () => fitModel(cloud, labels, model, { progress }));
  const { measurements } = model;
  return completed(await inspected({ cloud, labels, result }, { measurements, volume }), input);
};
