/** Makes a freeform of segments that no primitive explains. The refit finds its shape. */
import type { EditOf } from '../../shared/edits.ts';
import { operandId, type ModelFreeform } from '../../shared/model.ts';
import { namer } from '../fit/model-of.ts';
import type { Change, Draft } from './draft.ts';
import { faceOf, regroup } from './regroup.ts';
import { merge, segmentAt } from './segment-edits.ts';

export function freeform(start: Draft, { labels }: EditOf<'freeform'>): Change {
  // One segment stands for all the copies of its face.
  const chosen = [
    ...Map.groupBy(labels, (label) => faceOf(start.model, label) ?? label).values(),
  ].map(([first]) => first);
  const merged =
    chosen.length > 1
      ? merge(start, { kind: 'merge', groups: [chosen], allCopies: true })
      : undefined;
  const draft = { ...start, ...merged };
  const label = merged?.merged?.get(chosen[0]) ?? chosen[0];
  segmentAt(draft, label);
  const former = faceOf(draft.model, label);
  const type = draft.cloud.dimension === 3 ? 'patch' : 'spline';
  const made: ModelFreeform = {
    id: former?.type === type ? former.id : namer(draft.model)(type),
    type,
    under: former?.under ?? [],
    copies: former?.copies ?? [{ label, copy: [] }],
  };
  const constraints = draft.model.constraints.filter(
    ({ of }) => !of.some((operand) => operandId(operand) === former?.id),
  );
  const model = regroup(
    { ...draft.model, constraints },
    {
      primitives: draft.model.primitives.filter((each) => each !== former),
      freeforms: [...(draft.model.freeforms ?? []).filter((each) => each !== former), made],
    },
  );
  return { ...merged, title: `Make ${made.id}`, model, made: { label } };
}
