/** Turns a model's constraints into equations, each on the branch nearest to the start values. */
import { InputError } from '../../../shared/errors.ts';
import { innerProduct } from '../../math/cholesky.ts';
import { relations } from '../constraints/index.ts';
import { nameOf, type Problem } from './problem.ts';
import type { Shape } from '../../geometry/shape.ts';
import { place, type Condition } from './system.ts';

export function conditionsOf(problem: Problem, shapes: Shape[]): Condition[] {
  const { dimension, elements, size } = problem;
  return problem.requirements.map((requirement) => {
    const { constraint, operands } = requirement;
    const relation = relations[constraint.type];
    const placed = operands.map((operand) => place(operand, shapes));
    const { stated } = elements[operands[0].element];
    const branches = relation.branches({
      operands: placed,
      dimension,
      value: constraint.value ?? 0,
      stated,
    });
    if (branches.length === 0) {
      const types = operands.map(({ element }) => `a ${elements[element].type}`).join(' and ');
      throw new InputError(
        `The ${nameOf(requirement)}, makes no sense for ${types}: it needs ${relation.needs}.`,
      );
    }
    const misses = branches.map((branch) => {
      const { lengths, angles } = branch(placed);
      return innerProduct(lengths, lengths) + size * size * innerProduct(angles, angles);
    });
    const nearest = misses.reduce((best, miss, at) => (miss < misses[best] ? at : best), 0);
    return { operands, residual: branches[nearest] };
  });
}
