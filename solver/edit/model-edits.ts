/** Edits of constraints and symmetries, deletion, and the review of proposals. */
import { constraintKey, relationKey } from '../../shared/applicable.ts';
import { UNASSIGNED } from '../../shared/cloud.ts';
import { counted } from '../../shared/counted.ts';
import type { EditOf } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import { applyChange, type ModelChange, type Proposal } from '../../shared/findings.ts';
import { freeformGeometryOf } from '../../shared/freeform.ts';
import { geometryOf } from '../../shared/geometry.ts';
import {
  operandId,
  type Model,
  type ModelConstraint,
  type ModelPrimitive,
} from '../../shared/model.ts';
import { proposedConstraints, proposedSymmetry, standingOf } from '../../shared/proposals.ts';
import { allCopiesOf } from '../../shared/result.ts';
import { namer } from '../fit/model-of.ts';
import { segmentsOf } from '../scan/points/segments.ts';
import type { Change, Draft } from './draft.ts';
import {
  faceOf,
  ownerOf,
  regroup,
  withoutLabels,
  withoutRepeats,
  withoutSymmetry,
} from './regroup.ts';
import { retype } from './segment-edits.ts';

function wordsFor({ type }: ModelConstraint): string {
  return type.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
}

function withConstraints(model: Model, added: ModelConstraint[]): Model {
  const latest = new Map(added.map((constraint) => [relationKey(constraint), constraint]));
  const kept = model.constraints.map((each) => latest.get(relationKey(each)) ?? each);
  return { ...model, constraints: withoutRepeats([...kept, ...added]) };
}

function withoutConstraints(model: Model, removed: ModelConstraint[]): Model {
  const keys = new Set(removed.map(constraintKey));
  return { ...model, constraints: model.constraints.filter((c) => !keys.has(constraintKey(c))) };
}

export function constrain({ model }: Draft, { constraints }: EditOf<'constrain'>): Change {
  const [first] = constraints;
  const title =
    first.value === undefined
      ? `Add ${counted(constraints.length, `${wordsFor(first)} constraint`).replace(/^1 /, '')}`
      : `Set ${first.type} of ${first.of.map(operandId).join(' and ')}`;
  return { title, model: withConstraints(model, constraints) };
}

export function setOrder({ model }: Draft, { id, order }: EditOf<'order'>): Change {
  const rotation = model.symmetries.find((each) => each.id === id && each.type === 'rotation');
  if (!rotation) throw new InputError(`The model has no rotation "${id}".`);
  const angle = (Math.sign(rotation.angle ?? 1) * 360) / order;
  const symmetries = model.symmetries.map((each) =>
    each === rotation ? { ...each, order, angle } : each,
  );
  return { title: `Set order of ${id}`, model: { ...model, symmetries } };
}

export function release({ model }: Draft, { labels }: EditOf<'release'>): Change {
  return {
    title: `Take ${counted(labels.length, 'segment')} out of the model`,
    model: withoutLabels(model, new Set(labels)),
  };
}

export function detach(draft: Draft, { labels }: EditOf<'detach'>): Change {
  const name = namer(draft.model);
  const copies = (draft.result ? allCopiesOf(draft.result) : []).filter(
    ({ label }) => labels.includes(label) && faceOf(draft.model, label)!.under.length > 0,
  );
  if (copies.length === 0) throw new InputError('Select a fitted copy of a pattern to release it.');
  const own = copies.map((copy) => ({
    id: name(copy.type),
    ...('knots' in copy ? freeformGeometryOf(copy) : geometryOf(copy)),
    under: [],
    copies: [{ label: copy.label, copy: [] }],
  }));
  const rest = withoutLabels(draft.model, new Set(copies.map(({ label }) => label)));
  return {
    title: `Release ${counted(own.length, 'copy', 'copies')}`,
    model: {
      ...rest,
      primitives: [
        ...rest.primitives,
        ...(own.filter((each) => !('knots' in each)) as ModelPrimitive[]),
      ],
      ...(rest.freeforms && {
        freeforms: [...rest.freeforms, ...own.filter((each) => 'knots' in each)],
      }),
    },
  };
}

export function remove(draft: Draft, edit: EditOf<'delete'>): Change {
  const { labels = [], symmetries = [], constraints = [] } = edit;
  const gone = new Set(labels);
  const lightened = withoutLabels(withoutConstraints(draft.model, constraints), gone);
  const names = new Set([
    ...labels.map((label) => faceOf(draft.model, label)?.id ?? `segment ${label}`),
    ...symmetries,
    ...constraints.map((constraint) => `${wordsFor(constraint)} constraint`),
  ]);
  const count = labels.length + symmetries.length + constraints.length;
  return {
    title: `Delete ${names.size === 1 ? [...names][0] : counted(count, 'item')}`,
    model: symmetries.reduce(withoutSymmetry, lightened),
    ...(gone.size > 0 && {
      labels: draft.labels.map((label) => (gone.has(label) ? UNASSIGNED : label)),
    }),
  };
}

/** The model with a change accepted. The constraints of primitives that it replaces follow their segments. */
function accepted(model: Model, change: ModelChange): Model {
  const { primitives, symmetries } = applyChange(model, change);
  return withConstraints(regroup(model, { primitives, symmetries }), change.constraints ?? []);
}

/** The model without the proposal, and the change that would bring it back. */
function rejected(draft: Draft, proposal: Proposal): { model: Model; change?: ModelChange } {
  const { model } = draft;
  const { kind, change } = proposal;
  if (kind === 'copy') {
    const labels = change?.copies?.map(({ label }) => label) ?? [];
    const type = ownerOf(model, labels[0])?.type;
    const loose = { ...draft, model: withoutLabels(model, new Set(labels)) };
    return { model: retype(loose, { kind: 'retype', labels, type }).model ?? model, change };
  }
  const symmetry = kind === 'symmetry' && proposedSymmetry(model, proposal);
  if (!symmetry) {
    const constraints = proposedConstraints(model, proposal);
    return { model: withoutConstraints(model, constraints), change: { constraints } };
  }
  return {
    model: withoutSymmetry(model, symmetry.id),
    change: {
      symmetries: [symmetry],
      primitives: model.primitives.filter(({ under }) => under.includes(symmetry.id)),
      constraints: model.constraints.filter(({ of }) => of.map(operandId).includes(symmetry.id)),
    },
  };
}

function reviewOne(draft: Draft, index: number, accept: boolean): Change {
  const { findings, model } = draft;
  const proposal = findings?.proposals[index];
  if (!findings || !proposal) throw new InputError('The scan has no such proposal.');
  const standing = standingOf(model, proposal, new Set(segmentsOf(draft).byLabel.keys()));
  if (standing !== (accept ? 'open' : 'held')) {
    throw new InputError(`The model has changed since this was proposed: ${proposal.description}.`);
  }
  const next = accept
    ? { model: accepted(model, proposal.change ?? {}), change: proposal.change }
    : rejected(draft, proposal);
  const state = accept ? 'accepted' : proposal.kind === 'value' ? 'suggested' : 'rejected';
  const proposals = findings.proposals.with(index, { ...proposal, state, change: next.change });
  return {
    title: `${accept ? 'Accept' : 'Reject'} “${proposal.description}”`,
    model: next.model,
    findings: { ...findings, proposals },
  };
}

/** Of several proposals, one that an earlier one has settled or outdated is passed over. */
export function review(draft: Draft, { proposal, accept }: EditOf<'review'>): Change {
  const [first, ...others] = [proposal].flat();
  const labels = new Set(segmentsOf(draft).byLabel.keys());
  let change = reviewOne(draft, first, accept);
  for (const index of others) {
    const now = { ...draft, ...change };
    const next = now.findings?.proposals[index];
    if (!next || standingOf(now.model, next, labels) === (accept ? 'open' : 'held'))
      change = reviewOne(now, index, accept);
  }
  const title = `${accept ? 'Accept' : 'Reject'} ${others.length + 1} proposals`;
  return others.length > 0 ? { ...change, title } : change;
}
