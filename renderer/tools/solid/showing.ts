/** Whether the view is to show the solid or the scan. */
import { computed, reactive, ref, watch } from 'vue';
import { currentFit } from '../../../shared/project.ts';
import { activeScan } from '../../state/application.ts';
import { result } from '../../state/scene.ts';
import { step } from '../../state/workflow.ts';
import { deviationMap } from '../../viewport/display.ts';
import { pointerMode } from '../../viewport/pointer.ts';

/** What the Export tool is about to write. */
export const preview = reactive({ wanted: false, observed: false });

/** The user's own choice, which holds until the step or the scan changes. */
const chosen = ref<boolean>();

/** The active scan's present fit, if it is one that can be sewn. */
export const sewableFitId = computed(() =>
  activeScan.value?.cloud.dimension === 3 ? currentFit(activeScan.value)?.id : undefined,
);

/** A reconstruction is made for its solid, which is therefore built unasked. */
const reconstructed = computed(() => !!result.value?.findings);

export const solidShown = computed({
  get: () =>
    !!sewableFitId.value &&
    !pointerMode.value &&
    (chosen.value ?? (preview.wanted || (reconstructed.value && step.value === 'model'))),
  set: (wanted) => (chosen.value = wanted),
});

export const solidWanted = computed(
  () => solidShown.value || (!!sewableFitId.value && reconstructed.value),
);

watch([step, () => activeScan.value?.id], () => (chosen.value = undefined));
watch(
  () => preview.wanted,
  (wanted) => {
    if (wanted && !chosen.value) chosen.value = undefined;
  },
);
// Deviations are shown on the scan.
watch(
  () => !!deviationMap.value,
  (mapped) => (chosen.value = mapped ? false : chosen.value),
  { flush: 'post' },
);
