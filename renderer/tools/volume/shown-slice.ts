/** Which slice is wanted, and the last one that has arrived. */
import { shallowRef, watch } from 'vue';
import { callForArray } from '../../state/client.ts';
import { messageOf } from '../../state/notices.ts';
import { fault, survey, volume } from './settings.ts';
import type { SlicePlace } from './slice.ts';

export const wanted = shallowRef<SlicePlace>({ axis: 2, index: 0 });
export const slice = shallowRef<SlicePlace & { values: Float32Array }>();

export function sliceAcross(axis: number): void {
  wanted.value = { axis, index: (volume.value?.size[axis] ?? 0) >> 1 };
}

watch(
  () => volume.value?.scanId,
  () => {
    slice.value = undefined;
    sliceAcross(2);
  },
  { flush: 'sync' },
);

let fetching = false;

/** One request at a time, so that dragging through the slices never builds up a queue. */
async function fetchWanted(): Promise<void> {
  const [place, scanId] = [wanted.value, volume.value?.scanId];
  if (fetching || !scanId || !survey.value) return;
  fetching = true;
  try {
    const values = await callForArray('volumeSlice', { scanId, ...place }, Float32Array);
    if (scanId === volume.value?.scanId) slice.value = { ...place, values };
  } catch (error) {
    if (scanId === volume.value?.scanId) fault.value = messageOf(error);
  }
  fetching = false;
  if (place !== wanted.value) await fetchWanted();
}

watch([wanted, survey], fetchWanted);
