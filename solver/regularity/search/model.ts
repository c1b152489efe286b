/** Writes what a search has found as a model. */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { makeModel, type Model, type ModelCopy } from '../../../shared/model.ts';
import { namer } from '../../fit/model-of.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';

/** One base primitive, the symmetries that it is under, and its copies. */
export interface Repeated {
  geometry: PrimitiveGeometry;
  /** Its symmetries, innermost first. Primitives that share a symmetry share its object. */
  under: Symmetry[];
  copies: ModelCopy[];
}

/** The order of copies: by their outermost index first. */
export function byCopy(a: { copy: number[] }, b: { copy: number[] }): number {
  const level = a.copy.findLastIndex((index, at) => index !== b.copy[at]);
  return level < 0 ? 0 : a.copy[level] - b.copy[level];
}

/** Numbers the ids of each type in the order given. A translation is a `row`, unless it is only a shift. */
export function modelFrom(
  repeated: Repeated[],
  symmetries: Symmetry[],
  shifts: Symmetry[] = [],
): { model: Model; ids: Map<Symmetry, string> } {
  const name = namer();
  const stemOf = (symmetry: Symmetry): string =>
    shifts.includes(symmetry) ? 'shift' : symmetry.type === 'translation' ? 'row' : symmetry.type;
  const ids = new Map(
    [...new Set(symmetries)].map((symmetry) => [symmetry, name(stemOf(symmetry))]),
  );
  const model = makeModel({
    symmetries: [...ids].map(([symmetry, id]) => ({ id, ...symmetry.geometry() })),
    primitives: repeated.map(({ geometry, under, copies }) => ({
      id: name(geometry.type),
      ...geometry,
      under: under.map((symmetry) => ids.get(symmetry)!),
      copies: copies.toSorted(byCopy),
    })),
  });
  return { model, ids };
}
