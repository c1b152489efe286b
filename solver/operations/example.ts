import { InputError } from '../../shared/errors.ts';
import type { Operation } from '../../shared/operations.ts';

export const example: Operation<'example'> = async ({ id }) => {
  const { examples } = await import('../../resources/examples/index.ts');
  const found = examples.find((candidate) => candidate.id === id);
  if (!found) {
    const ids = examples.map((candidate) => candidate.id).join(', ');
    throw new InputError(`There is no example "${id}". Choose from: ${ids}`);
  }
  const { cloud, labels, model } = found.generate();
  return { title: found.title, cloud, labels, model };
};
