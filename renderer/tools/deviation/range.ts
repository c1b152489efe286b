/** The deviation colour map: whether it is on, and how far it reaches. */
import { computed, ref, watch, watchEffect } from 'vue';
import { cloud, fit } from '../../state/scene.ts';
import { deviationMap } from '../../viewport/display.ts';

/** Three times the rms holds nearly all of plain noise. */
const RMS_MULTIPLE = 3;
/** Millimetres: keeps the rounding errors of a perfect fit from filling the ramp. */
const LEAST_RANGE = 1e-6;

export const byDeviation = ref(false);
const chosen = ref<number>();

/** Millimetres at either end of the ramp. */
export const range = computed({
  get: () =>
    chosen.value ??
    Math.max(LEAST_RANGE, Number((RMS_MULTIPLE * (fit.value?.result.rms ?? 0)).toPrecision(2))),
  set: (value) => (chosen.value = value),
});

watch(cloud, () => (chosen.value = undefined));
watchEffect(() => {
  deviationMap.value =
    byDeviation.value && fit.value
      ? { values: fit.value.deviations, range: range.value }
      : undefined;
});
