/** What is drawn over a slice's grey values. */
import { computed, reactive } from 'vue';
import { draft, volume } from './settings.ts';

export const layers = reactive({ surface: true, solid: true });

/** Each stands out on black and on white, in either theme. */
export const layerColours = {
  surface: [255, 176, 32],
  solid: [0, 190, 230],
  material: [40, 130, 255],
};

/** Until the surface follows a new threshold, the slices show what that would take for material. */
export const tinted = computed(() => draft.iso !== volume.value?.options.iso);
