/** What every constraint is made of. */
import type { Shape, ShapeFields } from '../../geometry/shape.ts';

/** A constraint's residuals, which are all zero where it holds. They may depend on one another. */
export interface Violation {
  lengths: number[];
  /** The residuals that are angles, in radians. */
  angles: number[];
}

export type Residual = (operands: Shape[]) => Violation;

interface Setting {
  /** The operands at their start values. */
  operands: Shape[];
  value: number;
  /** What the model states of the first operand's geometry. */
  stated: Partial<ShapeFields>;
}

export interface Relation {
  operandCounts: number[];
  /** The range of `value`, for a constraint that takes one. */
  value?: { accepts(value: number): boolean; expected: string };
  /** Completes "it needs …", for operands that make no sense. */
  needs: string;
  /**
   * The ways in which the operands can hold it, such as touching inside or outside. The solver keeps
   * the one that the start values are nearest to. None, if it makes no sense for them.
   */
  branches(setting: Setting): Residual[];
}

export const SIGNS = [1, -1];

export function lengths(...values: number[]): Violation {
  return { lengths: values, angles: [] };
}

export function angles(...values: number[]): Violation {
  return { lengths: [], angles: values };
}

/** Every way of holding one branch from each list. */
export function together(first: Residual[], ...rest: Residual[][]): Residual[] {
  if (rest.length === 0) return first;
  const others = together(rest[0], ...rest.slice(1));
  return first.flatMap((one) =>
    others.map((other): Residual => (operands) => {
      const a = one(operands);
      const b = other(operands);
      return { lengths: [...a.lengths, ...b.lengths], angles: [...a.angles, ...b.angles] };
    }),
  );
}

export function swapped(branches: Residual[]): Residual[] {
  return branches.map(
    (branch): Residual =>
      ([a, b]) =>
        branch([b, a]),
  );
}
