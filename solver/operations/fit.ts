import type { Operation } from '../../shared/operations.ts';
import { compared, completed, inspected, naming } from './outcome.ts';

export const fit: Operation<'fit'> = async (input, { progress }) => {
  const { cloud, labels, model, modelName, volume } = input;
  const { fitModel } = await import('../fit/fit.ts');
  const result = naming(modelName, () => fitModel(cloud, labels, model, { progress }));
  const { measurements } = model;
  const { nominal, nominalDeviations } = input.compared ?? {};
  const scan = await compared({ cloud, labels, result, nominalDeviations }, nominal);
  return completed(await inspected(scan, { measurements, volume }), input);
};
