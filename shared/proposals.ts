/** How a proposal stands towards a model that may have been edited since it was made. */
import { constraintKey } from './applicable.ts';
import { applyChange, type Proposal } from './findings.ts';
import { facesOf, operandId } from './model.ts';
import type { ConstraintType, Model, ModelConstraint, ModelSymmetry } from './model.ts';

/** `held`: it is in the model. `open`: it can be added. `outdated`: neither. */
export type Standing = 'held' | 'open' | 'outdated';

/** The symmetry of the model that a proposal of one is about. */
export function proposedSymmetry(model: Model, proposal: Proposal): ModelSymmetry | undefined {
  const named = proposal.change?.symmetries?.map(({ id }) => id) ?? [];
  if (named.length === 0 && proposal.state !== 'accepted') return undefined;
  const words = new Set(named.length > 0 ? named : proposal.description.split(/[\s,:;.()]+/));
  return model.symmetries.find(({ id }) => words.has(id));
}

const keysOf = new WeakMap<Model, Set<string>>();
const PHRASES: Partial<Record<ConstraintType, string>> = {
  equalRadius: 'the radius of',
  equalAngle: 'the cone angle of',
  equalDepth: 'is as far from',
  angle: '°',
  distance: ' mm',
};

/** A proposal's constraints. An accepted one has no `change`, so they are found by its description. */
export function proposedConstraints(model: Model, proposal: Proposal): ModelConstraint[] {
  const { change, state, description } = proposal;
  if (change || state !== 'accepted') return change?.constraints ?? [];
  return model.constraints.filter(({ type, of }) => {
    const [first, ...others] = of.map((operand) =>
      typeof operand === 'string' ? operand : `${operand.id}[${operand.copy.join()}]`,
    );
    return (
      description.startsWith(`${first} `) &&
      description.endsWith(others.length > 0 ? ` ${others.at(-1)}` : '') &&
      description.includes(PHRASES[type] ?? type)
    );
  });
}

function isHeld(model: Model, proposal: Proposal): boolean {
  if (proposal.kind === 'symmetry') return !!proposedSymmetry(model, proposal);
  if (proposal.kind === 'copy') {
    const copies = proposal.change?.copies ?? [];
    const has = ({ primitive, label }: (typeof copies)[number]): boolean =>
      model.primitives.some(
        ({ id, copies: own }) => id === primitive && own.some((copy) => copy.label === label),
      );
    return copies.length > 0 && copies.every(has);
  }
  const wanted = proposedConstraints(model, proposal);
  const keys = keysOf.get(model) ?? new Set(model.constraints.map(constraintKey));
  keysOf.set(model, keys);
  return wanted.length > 0 && wanted.every((constraint) => keys.has(constraintKey(constraint)));
}

function canTake(model: Model, { change }: Proposal, labels: Set<number>): boolean {
  if (!change) return false;
  const { symmetries, ...changed } = applyChange(model, change);
  const primitives = facesOf(changed);
  const levels = new Map([
    ...symmetries.map(({ id }): [string, number] => [id, 0]),
    ...primitives.map(({ id, under }): [string, number] => [id, under.length]),
  ]);
  return (
    levels.size === primitives.length + symmetries.length &&
    (change.primitives ?? []).every(
      ({ under, copies }) =>
        under.every((id) => levels.has(id)) && copies.every(({ label }) => labels.has(label)),
    ) &&
    (change.copies ?? []).every(
      ({ primitive, copy, label }) => levels.get(primitive) === copy.length && labels.has(label),
    ) &&
    (change.constraints ?? [])
      .flatMap(({ of }) => of)
      .every((operand) =>
        typeof operand === 'string'
          ? levels.has(operand)
          : levels.get(operandId(operand)) === operand.copy.length,
      )
  );
}

/** `labels` are the segments that the scan has. */
export function standingOf(model: Model, proposal: Proposal, labels: Set<number>): Standing {
  if (isHeld(model, proposal)) return 'held';
  return canTake(model, proposal, labels) ? 'open' : 'outdated';
}
