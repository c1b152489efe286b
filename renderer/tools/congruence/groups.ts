/** The congruent groups of a reconstructed scan, whose faces are its segments. */
import { computed, shallowRef } from 'vue';
import type { Congruences, CongruentGroup } from '../../../shared/brep-analysis.ts';
import { call } from '../../state/client.ts';
import { fit } from '../../state/scene.ts';
import { highlight, selection } from '../../state/selection.ts';

const latest = shallowRef<{ fitId: string; found: Congruences }>();

/** Undefined until they are sought for the present fit. */
export const congruences = computed(() =>
  latest.value?.fitId === fit.value?.id ? latest.value?.found : undefined,
);

export async function findGroups(): Promise<void> {
  const fitId = fit.value!.id;
  latest.value = { fitId, found: await call('scanCongruence', { fitId }) };
}

export function isLit({ members }: CongruentGroup): boolean {
  const [own, { labels }] = [members.flat(), highlight.value];
  return own.length === labels.size && own.every((label) => labels.has(label));
}

export function toggleGroup(group: CongruentGroup): void {
  const labels = isLit(group) ? [] : group.members.flat();
  selection.value = labels.map((label) => ({ kind: 'segment', label }));
}
