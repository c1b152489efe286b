import type { EditOf } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import type { ModelChange, Proposal } from '../../shared/findings.ts';
import { facesOf, type Model } from '../../shared/model.ts';
import type { Change, Draft } from './draft.ts';

/** A model, or a change to one, with an id renamed. */
export function renamed<Parts extends ModelChange & Pick<Model, 'freeforms'>>(
  parts: Parts,
  from: string,
  to: string,
): Parts {
  const name = (id: string): string => (id === from ? to : id);
  const { symmetries, primitives, freeforms, copies, constraints } = parts;
  return {
    ...parts,
    symmetries: symmetries?.map((each) => ({ ...each, id: name(each.id) })),
    primitives: primitives?.map((each) => ({
      ...each,
      id: name(each.id),
      under: each.under.map(name),
    })),
    ...(freeforms && {
      freeforms: freeforms.map((each) => ({
        ...each,
        id: name(each.id),
        under: each.under.map(name),
      })),
    }),
    ...(copies && { copies: copies.map((each) => ({ ...each, primitive: name(each.primitive) })) }),
    constraints: constraints?.map((each) => ({
      ...each,
      of: each.of.map((operand) =>
        typeof operand === 'string' ? name(operand) : { ...operand, id: name(operand.id) },
      ),
    })),
  };
}

export function rename({ model, findings }: Draft, { id, name }: EditOf<'rename'>): Change {
  const ids = [...facesOf(model), ...model.symmetries].map((member) => member.id);
  if (!ids.includes(id)) throw new InputError(`The model has no "${id}".`);
  if (name !== id && ids.includes(name)) {
    throw new InputError(`The name "${name}" is taken. Choose another.`);
  }
  const word = new RegExp(`(?<![\\w-])${id.replace(/\W/g, '\\$&')}(?![\\w-])`, 'g');
  const follow = (proposal: Proposal): Proposal => ({
    ...proposal,
    description: proposal.description.replace(word, () => name),
    change: proposal.change && renamed(proposal.change, id, name),
  });
  return {
    title: `Rename ${id} to ${name}`,
    model: renamed(model, id, name),
    findings: findings && { ...findings, proposals: findings.proposals.map(follow) },
  };
}
