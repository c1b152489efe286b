/** The face that a click would grow, shown while the pointer rests on points that have no segment. */
import { computed, ref, shallowRef, watch } from 'vue';
import type { GrowPreview } from '../../../shared/edits.ts';
import { vectorsOf, type Vector } from '../../../shared/vector.ts';
import { dotsAt, type Stroke } from '../../drawing/line-layer.ts';
import { announceActivity } from '../../state/activity.ts';
import { call } from '../../state/client.ts';
import { pendingEdits } from '../../state/editing.ts';
import { cloud, labels, scene } from '../../state/scene.ts';
import { segments } from '../../state/segments.ts';
import { colours } from '../../viewport/display.ts';
import { hover } from '../../viewport/pointer.ts';
import { mode, options } from './modes.ts';

const REST_MILLISECONDS = 200;

/** It has no `face` where no primitive fits. */
export const preview = shallowRef<{ point: Vector; face?: GrowPreview }>();
const seeking = ref(false);

const pointer = computed(() =>
  mode.value === 'grow' && pendingEdits.value === 0 ? hover.value : undefined,
);

/** One request at a time, so that a moving pointer never builds up a queue before the click. */
async function seek(): Promise<void> {
  const [asked, scanId] = [pointer.value, scene.value?.scan.id];
  const picked = seeking.value ? undefined : asked?.pick();
  if (!picked || !scanId) return;
  if (segments.value.some(({ label }) => label === labels.value?.[picked.index])) return;
  seeking.value = true;
  const { type, tolerance } = options;
  // What is wrong here is said if the user clicks.
  const answer = await call('previewGrow', { scanId, seed: picked.index, type, tolerance }).catch(
    () => undefined,
  );
  seeking.value = false;
  if (asked !== pointer.value) return seek();
  preview.value = answer && { point: picked.position, face: answer.face };
}

watch([pointer, labels], (_now, _before, onCleanup) => {
  preview.value = undefined;
  const timer = setTimeout(seek, REST_MILLISECONDS);
  onCleanup(() => clearTimeout(timer));
});
announceActivity(() => seeking.value && 'Seeking the face…');

export function previewStrokes(): Stroke[] {
  const places = preview.value?.face?.places;
  if (!places || !cloud.value) return [];
  const polylines = dotsAt(vectorsOf(places), cloud.value.radius);
  return [
    { polylines, colour: colours.value.selected, width: 3.5, opacity: 1, hiddenOpacity: 0.2 },
  ];
}
