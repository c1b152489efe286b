/** Whether the view is to show the solid or the scan. */
import { computed, reactive, ref, watch } from 'vue';
import { currentFit } from '../../../shared/project.ts';
import { activeScan } from '../../state/application.ts';
import { step } from '../../state/workflow.ts';
import { pointerMode } from '../../viewport/pointer.ts';

/** What the Export tool is about to write. */
export const preview = reactive({ wanted: false, observed: false });

/** The user's own choice, which holds until the step or the scan changes. */
const chosen = ref<boolean>();

/** The active scan's present fit, if it is one that can be sewn. */
export const sewableFitId = computed(() =>
  activeScan.value?.cloud.dimension === 3 ? currentFit(activeScan.value)?.id : undefined,
);

export const solidWanted = computed({
  get: () => !!sewableFitId.value && (chosen.value ?? preview.wanted),
  set: (wanted) => (chosen.value = wanted),
});

watch([step, () => activeScan.value?.id], () => (chosen.value = undefined));
watch(
  () => preview.wanted,
  (wanted) => {
    if (wanted && !chosen.value) chosen.value = undefined;
  },
);
// The pointer's tools work on points, which must be in sight.
watch(pointerMode, (mode) => {
  if (mode) chosen.value = undefined;
});
