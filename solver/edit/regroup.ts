/** Moves segments between primitives, and takes the constraints along. */
import { constraintKey, isAboutSize, operandKey } from '../../shared/applicable.ts';
import { moveFreeform } from '../../shared/freeform.ts';
import {
  facesOf,
  operandId,
  type Model,
  type ModelConstraint,
  type ModelFreeform,
  type ModelPrimitive,
  type Operand,
} from '../../shared/model.ts';
import { namer } from '../fit/model-of.ts';
import { motionTo, symmetryOf } from '../geometry/symmetries/symmetry.ts';

export function ownerOf(model: Model, label: number): ModelPrimitive | undefined {
  return model.primitives.find(({ copies }) => copies.some((copy) => copy.label === label));
}

type Face = ModelPrimitive | ModelFreeform;

/** The primitive or freeform that a segment is a copy of. */
export function faceOf(model: Model, label: number): Face | undefined {
  return facesOf(model).find(({ copies }) => copies.some((copy) => copy.label === label));
}

/** The model with the spline of this segment to be found afresh, since it cannot grow to reach new points. */
export function withSplineForgotten(model: Model, label: number): Model {
  const spline = faceOf(model, label);
  if (spline?.type !== 'spline') return model;
  const { id, type, under, copies } = spline;
  return {
    ...model,
    freeforms: model.freeforms?.map((each) =>
      each === spline ? { id, type, under, copies } : each,
    ),
  };
}

function operandFor(id: string, copy: number[]): Operand {
  return copy.some(Boolean) ? { id, copy } : id;
}

function copyOf(operand: Operand, { under }: Face): number[] {
  return typeof operand === 'string' ? under.map(() => 0) : operand.copy;
}

/** Makes a constraint's first operand a base copy: moving all by their common last symmetry changes nothing. */
function fromBase(model: Model, constraint: ModelConstraint): ModelConstraint {
  const owners = constraint.of.flatMap((operand) =>
    facesOf(model).filter(({ id }) => id === operandId(operand)),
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
 * label. A freeform loses the copies that a primitive now has. Primitives that lost their last copy go, and so do symmetries that lost their last primitive.
 */
export function regroup(
  before: Model,
  {
    primitives: named,
    freeforms: free = before.freeforms,
    symmetries = before.symmetries,
  }: Partial<Model> & Pick<Model, 'primitives'>,
  merged = new Map<number, number>(),
): Model {
  const old = new Map(facesOf(before).map((primitive) => [primitive.id, primitive]));
  const primitives = named.filter(
    ({ id, copies }) => copies.length > 0 || old.get(id)?.copies.length === 0,
  );
  const claimed = new Set(primitives.flatMap(({ copies }) => copies.map(({ label }) => label)));
  const freeforms = free
    ?.map((each) => ({ ...each, copies: each.copies.filter(({ label }) => !claimed.has(label)) }))
    .filter(({ copies }) => copies.length > 0);
  const faces = facesOf({ primitives, freeforms });
  const repeats = (id: string, among: Face[]): boolean =>
    among.some(({ under }) => under.includes(id));
  const after: Model = {
    ...before,
    primitives,
    ...(freeforms && { freeforms }),
    symmetries: symmetries.filter(({ id }) => repeats(id, faces) || !repeats(id, facesOf(before))),
  };
  const places = new Map(
    faces.flatMap(({ id, copies }) =>
      copies.map(({ label, copy }) => [label, operandFor(id, copy)] as const),
    ),
  );

  const follow = (operand: Operand): Operand | undefined => {
    const id = operandId(operand);
    const was = old.get(id);
    if (!was) return after.symmetries.some((symmetry) => symmetry.id === id) ? id : undefined;
    const copy = copyOf(operand, was);
    const now = faces.find((primitive) => primitive.id === id);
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
    // A closed spline is tangent to itself from the start.
    const collapsed = first === second && new Set(constraint.of.map(trivial)).size > 1;
    if (of.length < constraint.of.length || collapsed) return [];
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
  const without = <Entry extends Face>(face: Entry): Entry => ({
    ...face,
    copies: face.copies.filter(({ label }) => !labels.has(label)),
  });
  return regroup(
    model,
    { primitives: model.primitives.map(without), freeforms: model.freeforms?.map(without) },
    merged,
  );
}

/**
 * Removes a symmetry. Each copy that it made becomes a primitive of its own. Symmetries that were
 * applied after it still repeat those; the ones before it hold for the base copy alone.
 */
export function withoutSymmetry(model: Model, symmetry: string): Model {
  const name = namer(model);
  /** A freeform keeps its shape, which its copy's points alone would give less well. */
  const shapeOf = (face: Face, copy: number[]): object => {
    if (!('knots' in face)) return {};
    const under = face.under
      .slice(0, copy.length)
      .flatMap((id) => model.symmetries.filter((each) => each.id === id));
    return moveFreeform(
      motionTo(
        under.map((each) => symmetryOf(each, face.type === 'spline' ? 2 : 3)),
        copy,
      ),
      face,
    );
  };
  const parted = <Entry extends Face>(primitive: Entry): Entry[] => {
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
      ...shapeOf(primitive, copies[0].copy.slice(0, level + 1)),
      under: under.slice(level + 1),
      copies: copies.map(({ label, copy }) => ({ label, copy: copy.slice(level + 1) })),
    }));
    return [base, ...(freed as Entry[])];
  };
  const symmetries = model.symmetries.filter(({ id }) => id !== symmetry);
  return regroup(model, {
    primitives: model.primitives.flatMap(parted),
    freeforms: model.freeforms?.flatMap(parted),
    symmetries,
  });
}
