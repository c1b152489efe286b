/** The deviation under the pointer, and the labels that clicks have pinned. */
import { computed, shallowRef, watch, watchEffect } from 'vue';
import { formatTabled, withSign } from '../../controls/quantity.ts';
import type { PickedPoint } from '../../drawing/display-cloud.ts';
import { unit } from '../../state/preferences.ts';
import { cloud } from '../../state/scene.ts';
import { deviationMap, solidDrawn } from '../../viewport/display.ts';
import { hover, pointerMode, probe } from '../../viewport/pointer.ts';

export const pins = shallowRef<PickedPoint[]>([]);

const probing = computed(() => !!deviationMap.value && !solidDrawn.value && !pointerMode.value);
export const pointed = computed(() => (probing.value ? hover.value?.pick() : undefined));

/** It follows the map, so a pin shows what an edit did to its place. */
export function deviationAt({ index }: PickedPoint): string {
  const value = deviationMap.value?.values[index] ?? NaN;
  if (Number.isNaN(value)) return 'On no face';
  return `${withSign(formatTabled(value, unit.value))} ${unit.value}`;
}

export function unpin({ index }: PickedPoint): void {
  pins.value = pins.value.filter((other) => other.index !== index);
}

function pin(picked: PickedPoint): void {
  unpin(picked);
  pins.value = [...pins.value, picked];
}

watchEffect(() => (probe.value = probing.value ? pin : undefined));
watch(cloud, () => (pins.value = []));
