/** The present fit's solid, which is asked for only while it is wanted. */
import { computed, shallowRef, watch } from 'vue';
import type { SolidView } from '../../../shared/operations.ts';
import { announceActivity } from '../../state/activity.ts';
import { call } from '../../state/client.ts';
import { doubt } from '../../state/doubt.ts';
import { keepingLast } from '../../state/keeping-last.ts';
import { messageOf } from '../../state/notices.ts';
import { cloud, fit } from '../../state/scene.ts';
import { preview, sewableFitId, solidWanted } from './showing.ts';

type Outcome = { status: 'built'; view: SolidView } | { status: 'failed'; message: string };

const loadSolid = keepingLast((request: { id: string; fitId: string; observed: boolean }) =>
  call('solid', { fitId: request.fitId, observed: request.observed }),
);

/** Names the solid to show. A provisional fit has none, since its polish is about to replace it. */
const wantedId = computed(() => {
  const { id, shapeId, result } = fit.value ?? {};
  const ready = solidWanted.value && id === sewableFitId.value && !result?.provisional;
  return ready ? `${shapeId} ${preview.observed}` : undefined;
});
const latest = shallowRef<{ id: string; outcome: Outcome }>();

export async function buildSolid(): Promise<void> {
  const id = wantedId.value;
  if (latest.value?.outcome.status === 'failed') latest.value = undefined;
  if (!id || latest.value?.id === id) return;
  const outcome = await loadSolid({ id, fitId: fit.value!.id, observed: preview.observed }).then(
    (view): Outcome => ({ status: 'built', view }),
    (error): Outcome => ({ status: 'failed', message: messageOf(error) }),
  );
  if (id === wantedId.value) latest.value = { id, outcome };
}

watch(wantedId, buildSolid);

/** It is undefined while the solid is not wanted, and never holds that of an earlier fit. */
export const solidState = computed((): Outcome | { status: 'building' } | undefined => {
  if (!solidWanted.value) return undefined;
  const { id, outcome } = latest.value ?? {};
  return outcome && id === wantedId.value ? outcome : { status: 'building' };
});

export const solid = computed(() =>
  solidState.value?.status === 'built' ? solidState.value.view : undefined,
);

/** Whether it is a solid against which neither its building nor its fit has anything to say. */
export const isSound = computed(
  () => !!solid.value?.contents?.solids && solid.value.warnings.length === 0 && !doubt.value,
);

/** While the next is built, the last solid of this scan stays in the view. */
export const lastSolid = shallowRef<SolidView>();
watch([solidState, cloud], ([state, now], [, before]) => {
  if (state?.status !== 'building' || now !== before) lastSolid.value = solid.value;
});

announceActivity(() => solidState.value?.status === 'building' && 'Building the solid…');
