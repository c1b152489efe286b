import { InputError } from '../../shared/errors.ts';
import type { Operation } from '../../shared/operations.ts';
import { placementOf } from '../../shared/section.ts';

export const fit: Operation<'fit'> = async (input, { progress }) => {
  const { cloud, labels, model, modelName, readMilliseconds: read = 0 } = input;
  const { fitModel } = await import('../fit/fit.ts');
  try {
    const result = fitModel(cloud, labels, model, { progress });
    return {
      ...result,
      ...placementOf(input),
      timings: { ...result.timings, read, total: result.timings.total + read },
    };
  } catch (error) {
    if (error instanceof InputError && modelName) {
      throw new InputError(`${modelName}: ${error.message}`);
    }
    throw error;
  }
};
