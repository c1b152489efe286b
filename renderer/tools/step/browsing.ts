/** The active STEP model, and what is chosen in it. */
import { computed, ref, shallowRef, watch } from 'vue';
import { scene } from '../../state/scene.ts';
import { groupEntries, symmetryEntries, type Entry } from './entries.ts';

export const shape = computed(() => scene.value?.step?.shape);
export const analysis = computed(() => scene.value?.step?.analysis);

export const symmetries = computed(() =>
  symmetryEntries(analysis.value?.symmetries.symmetries ?? []),
);
export const groups = computed(() =>
  groupEntries(
    analysis.value?.congruences.groups ?? [],
    (face) => shape.value!.faces[face].geometry.type,
  ),
);

export const chosen = shallowRef<Entry>();
export const symmetry = computed(() => chosen.value?.symmetry);
export const group = computed(() => chosen.value?.group);
/** The one member of the chosen group that is lit. Without it, all are. */
export const member = ref<number>();
export const pickedFace = ref<number>();

/** Choosing it again lets go of it. */
export function choose(entry: Entry): void {
  chosen.value = entry === chosen.value ? undefined : entry;
}

const now = { flush: 'sync' } as const;
watch(shape, () => (pickedFace.value = undefined), now);
watch(analysis, () => (chosen.value = undefined), now);
watch(chosen, () => (member.value = undefined), now);
