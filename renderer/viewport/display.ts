/** What the viewport shows. Tools change these, and the picture follows. */
import { computed, reactive, shallowRef } from 'vue';
import type { Vector } from '../../shared/vector.ts';
import { theme } from '../state/preferences.ts';
import { step } from '../state/workflow.ts';
import { sceneColours } from '../drawing/palette.ts';
import type { DeviationMap } from './point-layer.ts';

export const shown = reactive({
  points: true,
  unfitted: true,
  seeThrough: true,
  geometry: true,
  symmetries: true,
});
/** While it is set, points take their colour from it. */
export const deviationMap = shallowRef<DeviationMap>();
/** While it is set, the solid is drawn in the place of the points and the fitted geometry. */
export const solidDrawn = shallowRef(false);
/** The place that was last clicked or flown to. It is `marked` in the view until the next click. */
export const lookedAt = shallowRef<{ point: Vector; marked?: boolean }>();
/** Mirrors and axes would only be in the way of measurements and deviations. */
export const symmetriesDrawn = computed(
  () => shown.symmetries && step.value !== 'measure' && !deviationMap.value,
);
export const colours = computed(() => sceneColours[theme.value]);
