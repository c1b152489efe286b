/** Finds the face that a measurement or a datum names. */
import type { Dimension } from '../../../shared/cloud.ts';
import { listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import { describeOperand, type Model, type Operand } from '../../../shared/model.ts';
import { symmetryOf } from '../../geometry/symmetries/symmetry.ts';

/** The face is the model's, but the scan does not show it. */
export class Unscanned extends InputError {
  constructor(operand: Operand) {
    super(`the scan has too few points of "${describeOperand(operand)}"`);
  }
}

const NAMED = 12;

/** An id may be written with its copy, as lists show it: `hole[3]`. */
function parsed(operand: Operand, { primitives }: Model): { id: string; copy?: number[] } {
  if (typeof operand !== 'string') return operand;
  const [, id, indices] = /^(.+?)\s*\[([-\d,\s]+)\]$/s.exec(operand) ?? [];
  if (!id || primitives.some((each) => each.id === operand)) return { id: operand };
  return {
    id,
    copy: indices
      .trim()
      .split(/[,\s]+/)
      .map(Number),
  };
}

/** The label of the copy that an operand names. An id alone names the base copy. */
export function labelOf(operand: Operand, model: Model, dimension: Dimension): number {
  const { id, copy: given } = parsed(operand, model);
  const primitive = model.primitives.find((each) => each.id === id);
  if (!primitive) {
    const ids = model.primitives.map((each) => each.id);
    const isSymmetry = model.symmetries.some((each) => each.id === id);
    if (model.freeforms?.some((each) => each.id === id))
      throw new InputError(
        `"${id}" is a freeform, and this takes a primitive: ${listed(ids, NAMED)}`,
      );
    const fault = isSymmetry ? `"${id}" is a symmetry, not a face` : `there is no face "${id}"`;
    throw new InputError(`${fault}; the faces are ${listed(ids, NAMED)}`);
  }
  const under = primitive.under.flatMap((name) =>
    model.symmetries.filter((each) => each.id === name).map((each) => symmetryOf(each, dimension)),
  );
  const copy = given ?? under.map(() => 0);
  if (copy.length !== under.length) {
    throw new InputError(
      `a copy of "${id}" has one index for each symmetry that it is under: ${under.length}, not ${copy.length}`,
    );
  }
  const key = (indices: number[]): string =>
    indices.map((index, level) => under[level].reduce(index)).join();
  const found = primitive.copies.find((each) => key(each.copy) === key(copy));
  if (!found) throw new Unscanned(copy.length > 0 ? { id, copy } : id);
  return found.label;
}

/** The labels of faces that a nominal must have. `user` says, in the error, what names them. */
export function requireFaces(
  user: string,
  operands: Operand[],
  model: Model,
  dimension: Dimension,
): number[] {
  return operands.map((operand) => {
    try {
      return labelOf(operand, model, dimension);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const cause =
        error instanceof Unscanned
          ? `there is no copy "${describeOperand(operand)}"`
          : error.message;
      throw new InputError(`${user}: ${cause}`);
    }
  });
}
