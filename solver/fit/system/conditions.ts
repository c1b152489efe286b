/** Turns a model's constraints into equations, each on the branch nearest to the start values. */
import { InputError } from '../../../shared/errors.ts';
import type { ModelConstraint } from '../../../shared/model.ts';
import type { Shape, ShapeFields } from '../../geometry/shape.ts';
import { leastBy } from '../../math/statistics.ts';
import { relations } from '../constraints/index.ts';
import type { Residual, Violation } from '../constraints/relation.ts';
import { nameOf, type Problem } from './problem.ts';
import { place, type Condition } from './system.ts';

/** The nearest of the ways in which these shapes can hold a constraint, with its violation. */
export function nearestBranch(
  { type, value = 0 }: Pick<ModelConstraint, 'type' | 'value'>,
  operands: Shape[],
  size: number,
  stated: Partial<ShapeFields> = {},
): (Violation & { residual: Residual }) | undefined {
  const branches = relations[type].branches({ operands, value, stated });
  return leastBy(
    branches.map((residual) => ({ residual, ...residual(operands) })),
    ({ lengths, angles }) => Math.hypot(...lengths, size * Math.hypot(...angles)),
  );
}

export function conditionsOf(problem: Problem, shapes: Shape[]): Condition[] {
  const { elements, size } = problem;
  return problem.requirements.map((requirement) => {
    const { constraint, operands } = requirement;
    const placed = operands.map((operand) => place(operand, shapes));
    const { stated } = elements[operands[0].element];
    const nearest = nearestBranch(constraint, placed, size, stated);
    if (!nearest) {
      const types = operands.map(({ element }) => `a ${shapes[element].type}`).join(' and ');
      throw new InputError(
        `The ${nameOf(requirement)}, makes no sense for ${types}: it needs ${relations[constraint.type].needs}.`,
      );
    }
    return { operands, residual: nearest.residual };
  });
}
