import { geometryFields } from '../../shared/geometry.ts';
import type { Model, StartValues } from '../../shared/model.ts';
import type { FitResult } from '../../shared/result.ts';

/** The geometry fields alone. */
export function startValuesOf(
  entry: StartValues & { type: keyof typeof geometryFields },
): StartValues {
  const fields = geometryFields[entry.type].filter((field) => entry[field] !== undefined);
  return Object.fromEntries(fields.map((field) => [field, entry[field]]));
}

/** A result without its statistics. */
export function modelOf({ symmetries, primitives, constraints }: FitResult): Model {
  return {
    format: 'nfold-model',
    version: 1,
    symmetries: symmetries.map((each) => ({
      id: each.id,
      type: each.type,
      ...startValuesOf(each),
    })),
    primitives: primitives.map((each) => ({
      id: each.id,
      type: each.type,
      ...startValuesOf(each),
      under: each.under,
      copies: each.copies.map(({ label, copy }) => ({ label, copy })),
    })),
    constraints: constraints.map(({ type, of, value }) =>
      value === undefined ? { type, of } : { type, of, value },
    ),
  };
}
