/** Moves segments between primitives, and takes the constraints along. */
import { constraintKey, isAboutSize, operandKey } from '../../shared/applicable.ts';
import {
  operandId,
  type Model,
  type ModelConstraint,
  type ModelPrimitive,
  type Operand,
} from '../../shared/model.ts';
import { namer } from '../fit/model-of.ts';

export function ownerOf(model: Model, label: number): ModelPrimitive | undefined {
  return model.primitives.find(({ copies }) => copies.some((copy) => copy.label === label));
}

function operandFor(id: string, copy: number[]): Operand {
  return copy.some(Boolean) ? { id, copy } : id;
}

function copyOf(operand: Operand, { under }: ModelPrimitive): number[] {
  return typeof operand === 'string' ? under.map(() => 0) : operand.copy;
}

/** Makes a constraint's first operand a base copy: moving all by their common last symmetry changes nothing. */
function fromBase(model: Model, constraint: ModelConstraint): ModelConstraint {
  const owners = constraint.of.flatMap((operand) =>
    model.primitives.filter(({ id }) => id === operandId(operand)),
  );
  const last = model.symmetries.find(({ id }) => id === owners[0]?.under.at(-1));
  const shared = owners.filter(({ under }) => under.at(-1) === last?.id);
  if (!last || shared.length < constraint.of.length) return constraint;
  const copies = constraint.of.map((operand, at) => copyOf(operand, owners[at]));
  const shift = copies[0].at(-1) ?? 0;
  const of = copies.map((copy, at) => {
    const index = (copy.at(-1) ?? 0) - shift;
    return operandFor(owners[at].id, copy.with(-1, last.type === 'mirror' ? index & 1 : index));
  });
  return { ...constraint, of };
}

export function withoutRepeats(constraints: ModelConstraint[]): ModelConstraint[] {
  return [...Map.groupBy(constraints, constraintKey).values()].map(([first]) => first);
}

/**
 * The model with other primitives. A constraint follows its segments, `merged` ones to their new
 * label. Primitives that lost their last copy go, and so do symmetries that lost their last primitive.
 */
export function regroup(
  before: Model,
  { primitives: named, symmetries = before.symmetries }: Partial<Model> & Pick<Model, 'primitives'>,
  merged = new Map<number, number>(),
): Model {
  const old = new Map(before.primitives.map((primitive) => [primitive.id, primitive]));
  const primitives = named.filter(
    ({ id, copies }) => copies.length > 0 || old.get(id)?.copies.length === 0,
  );
  const repeats = (id: string, among: ModelPrimitive[]): boolean =>
    among.some(({ under }) => under.includes(id));
  const after: Model = {
    ...before,
    primitives,
    symmetries: symmetries.filter(
      ({ id }) => repeats(id, primitives) || !repeats(id, before.primitives),
    ),
  };
  const places = new Map(
    primitives.flatMap(({ id, copies }) =>
      copies.map(({ label, copy }) => [label, operandFor(id, copy)] as const),
    ),
  );

  const follow = (operand: Operand): Operand | undefined => {
    const id = operandId(operand);
    const was = old.get(id);
    if (!was) return after.symmetries.some((symmetry) => symmetry.id === id) ? id : undefined;
    const copy = copyOf(operand, was);
    const now = primitives.find((primitive) => primitive.id === id);
    if (now && was.under.every((symmetry, level) => now.under[level] === symmetry)) {
      return operandFor(id, [...copy, ...now.under.slice(copy.length).map(() => 0)]);
    }
    const label = was.copies.find((each) => each.copy.join() === copy.join())?.label;
    return label === undefined ? undefined : places.get(merged.get(label) ?? label);
  };
  const constraints = before.constraints.flatMap((constraint) => {
    const of = constraint.of.flatMap((operand) => follow(operand) ?? []);
    const trivial = isAboutSize(constraint.type) ? operandId : operandKey;
    const [first, second] = of.map(trivial);
    if (of.length < constraint.of.length || first === second) return [];
    const moved = of.some((operand, at) => operandKey(operand) !== operandKey(constraint.of[at]));
    return [moved ? fromBase(after, { ...constraint, of }) : { ...constraint, of }];
  });
  return { ...after, constraints: withoutRepeats(constraints) };
}

export function withoutLabels(
  model: Model,
  labels: Set<number>,
  merged?: Map<number, number>,
): Model {
  const primitives = model.primitives.map((primitive) => ({
    ...primitive,
    copies: primitive.copies.filter(({ label }) => !labels.has(label)),
  }));
  return regroup(model, { primitives }, merged);
}

/**
 * Removes a symmetry. Each copy that it made becomes a primitive of its own. Symmetries that were
 * applied after it still repeat those; the ones before it hold for the base copy alone.
 */
export function withoutSymmetry(model: Model, symmetry: string): Model {
  const name = namer(model);
  const primitives = model.primitives.flatMap((primitive): ModelPrimitive[] => {
    const { id, type, under } = primitive;
    const level = under.indexOf(symmetry);
    if (level < 0) return [primitive];
    const groups = Map.groupBy(primitive.copies, ({ copy }) =>
      copy[level] === 0 ? '' : copy.slice(0, level + 1).join(),
    );
    const base = {
      ...primitive,
      under: under.toSpliced(level, 1),
      copies: (groups.get('') ?? []).map(({ label, copy }) => ({
        label,
        copy: copy.toSpliced(level, 1),
      })),
    };
    groups.delete('');
    const freed = [...groups.values()].map((copies) => ({
      id: name(/^[a-z]+\d+$/.test(id) && id.startsWith(type) ? type : `${id}-`),
      type,
      under: under.slice(level + 1),
      copies: copies.map(({ label, copy }) => ({ label, copy: copy.slice(level + 1) })),
    }));
    return [base, ...freed];
  });
  const symmetries = model.symmetries.filter(({ id }) => id !== symmetry);
  return regroup(model, { primitives, symmetries });
}
