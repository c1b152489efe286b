/** The deviation colour map: whether it is on, and how far it reaches. */
import { computed, ref, watch, watchEffect } from 'vue';
import { deviationRange } from '../../../shared/deviation-colours.ts';
import { cloud, fit } from '../../state/scene.ts';
import { deviationMap } from '../../viewport/display.ts';

export const byDeviation = ref(false);
const chosen = ref<number>();

/** Whether the colours are measured from a nominal, and not from the fit. */
export const fromNominal = computed(() => !!fit.value?.nominalDeviations);

/** Millimetres at either end of the ramp. */
export const range = computed({
  get: () => chosen.value ?? (fit.value ? deviationRange(fit.value.result, fromNominal.value) : 1),
  set: (value) => (chosen.value = value),
});

watch(cloud, () => (chosen.value = undefined));
watchEffect(() => {
  deviationMap.value =
    byDeviation.value && fit.value
      ? { values: fit.value.nominalDeviations ?? fit.value.deviations, range: range.value }
      : undefined;
});
