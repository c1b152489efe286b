/** Models made from results and from other models. */
import { freeformGeometryOf } from '../../shared/freeform.ts';
import { geometryOf } from '../../shared/geometry.ts';
import {
  makeModel,
  operandId,
  type Model,
  type ModelFreeform,
  type ModelPrimitive,
} from '../../shared/model.ts';
import type { FitResult } from '../../shared/result.ts';

/** The model with only these primitives and freeforms, and the symmetries and constraints that they still need. */
export function narrowedTo(
  model: Model,
  primitives: ModelPrimitive[],
  freeforms: ModelFreeform[] = [],
): Model {
  const ids = new Set([...primitives, ...freeforms].flatMap(({ id, under }) => [id, ...under]));
  return makeModel({
    symmetries: model.symmetries.filter(({ id }) => ids.has(id)),
    primitives,
    freeforms,
    constraints: model.constraints.filter(({ of }) =>
      of.every((operand) => ids.has(operandId(operand))),
    ),
  });
}

/** Gives ids such as `line3` that the model does not have, each once. */
export function namer(
  { primitives, freeforms = [], symmetries } = makeModel(),
): (stem: string) => string {
  const taken = new Set([...primitives, ...freeforms, ...symmetries].map(({ id }) => id));
  const last = new Map<string, number>();
  return (stem) => {
    let number = (last.get(stem) ?? 0) + 1;
    while (taken.has(`${stem}${number}`)) number++;
    last.set(stem, number);
    taken.add(`${stem}${number}`);
    return `${stem}${number}`;
  };
}

/** A result without its statistics. */
export function modelOf({ symmetries, primitives, freeforms, constraints }: FitResult): Model {
  return makeModel({
    symmetries: symmetries.map((each) => ({ id: each.id, ...geometryOf(each) })),
    primitives: primitives.map((each) => ({
      id: each.id,
      ...geometryOf(each),
      under: each.under,
      copies: each.copies.map(({ label, copy }) => ({ label, copy })),
    })),
    freeforms: freeforms?.map((each) => ({
      id: each.id,
      ...freeformGeometryOf(each),
      under: each.under,
      copies: each.copies.map(({ label, copy }) => ({ label, copy })),
    })),
    constraints: constraints.map(({ type, of, value }) =>
      value === undefined ? { type, of } : { type, of, value },
    ),
  });
}
