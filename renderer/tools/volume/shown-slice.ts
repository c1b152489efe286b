/** The voxel in which the three slices cross, the last slices that have arrived, and their greys. */
import { computed, ref, shallowReactive, shallowRef, watch } from 'vue';
import { callForArray } from '../../state/client.ts';
import { messageOf } from '../../state/notices.ts';
import { lookedAt } from '../../viewport/display.ts';
import { fault, greyRange, survey, volume } from './settings.ts';
import { voxelAt, type SlicePlace } from './slice.ts';

export const crosshair = shallowRef([0, 0, 0]);
/** The slice across this axis is the large one. */
export const mainAxis = ref(2);
/** By the axis that they lie across. */
export const slices = shallowReactive<(SlicePlace & { values: Float32Array })[]>([]);

/** A single image has one slice. */
export const slicedAxes = computed(() => (volume.value?.size[2] === 1 ? [2] : [2, 1, 0]));

/** The level is the grey value in the middle of the window, whose width runs from black to white. */
export const chosenGreys = shallowRef<{ level: number; width: number }>();
export const greys = computed(() => {
  const [low, high] = greyRange.value;
  return chosenGreys.value ?? { level: (low + high) / 2, width: high - low };
});

/** Takes the nearest voxel of the volume. */
export function moveCrosshair(indices: number[]): void {
  const { size = [1, 1, 1] } = volume.value ?? {};
  crosshair.value = indices.map((index, axis) =>
    Math.min(size[axis] - 1, Math.max(0, Math.round(index))),
  );
}

watch(
  () => `${volume.value?.scanId} ${volume.value?.options.invert ?? false}`,
  () => {
    slices.length = 0;
    mainAxis.value = 2;
    chosenGreys.value = undefined;
    moveCrosshair((volume.value?.size ?? [0, 0, 0]).map((count) => count >> 1));
  },
  { flush: 'sync' },
);
watch(
  lookedAt,
  (place) => place && volume.value && moveCrosshair(voxelAt(volume.value, place.point)),
);

let fetching = false;

/** One request at a time, so that dragging through the slices never builds up a queue. */
async function fetchWanted(): Promise<void> {
  const source = volume.value;
  const axis = [mainAxis.value, ...slicedAxes.value].find(
    (each) => slices[each]?.index !== crosshair.value[each],
  );
  if (fetching || !source || !survey.value || fault.value || axis === undefined) return;
  const place = { axis, index: crosshair.value[axis] };
  fetching = true;
  try {
    const request = { scanId: source.scanId, ...place };
    const values = await callForArray('volumeSlice', request, Float32Array);
    if (source === volume.value) slices[axis] = { ...place, values };
  } catch (error) {
    if (source === volume.value) fault.value = messageOf(error);
  }
  fetching = false;
  await fetchWanted();
}

watch([crosshair, survey], fetchWanted);
