/** A quick distance between two points of the scan, which is not kept. */
import { computed, shallowRef, watch } from 'vue';
import type { Vector } from '../../../shared/vector.ts';
import { dotsAt, type Stroke } from '../../drawing/line-layer.ts';
import { cloud } from '../../state/scene.ts';
import { step } from '../../state/workflow.ts';
import { colours } from '../../viewport/display.ts';
import { hover, pointerMode, type PointerMode } from '../../viewport/pointer.ts';

const clicked = shallowRef<Vector[]>([]);

const mode: PointerMode = {
  hint: 'Click two points to measure between them · Esc to finish',
  click({ pick }) {
    const point = pick()?.position;
    if (point) clicked.value = clicked.value.length === 1 ? [...clicked.value, point] : [point];
  },
};

export const ruling = computed({
  get: () => pointerMode.value === mode,
  set: (on) => (pointerMode.value = on ? mode : undefined),
});

/** Until the second click, the ruler ends under the pointer. */
export const ends = computed(() => {
  const pointed = clicked.value.length === 1 ? hover.value?.pick()?.position : undefined;
  return pointed ? [...clicked.value, pointed] : clicked.value;
});

watch(ruling, () => (clicked.value = []));
watch([cloud, step], () => ruling.value && (ruling.value = false));

export function rulerStrokes(): Stroke[] {
  if (!cloud.value || clicked.value.length === 0) return [];
  const look = { colour: colours.value.geometry, opacity: 1, hiddenOpacity: 0.6 };
  return [
    { ...look, polylines: [clicked.value.flat()], width: 1.5 },
    { ...look, polylines: dotsAt(clicked.value, cloud.value.radius), width: 7 },
  ];
}
