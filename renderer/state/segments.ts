/** The active scan's segments, each with its colour and the primitive that it is a copy of. */
import { computed, shallowRef, watch } from 'vue';
import { segmentColour, type Colour } from '../drawing/palette.ts';
import { cloud, model, scene } from './scene.ts';

export interface Segment {
  label: number;
  points: number;
  primitive?: string;
  /** Absent where the model leaves the segment out. */
  colour?: Colour;
}

export const segments = computed<Segment[]>(() => {
  const owners = new Map<number, Partial<Segment>>();
  model.value?.primitives.forEach(({ id, copies }, hue) => {
    copies.forEach(({ label }, shade) =>
      owners.set(label, { primitive: id, colour: segmentColour(hue, shade) }),
    );
  });
  return (scene.value?.scan.segmentation?.segments ?? []).map((segment, index) => ({
    ...segment,
    ...(model.value ? owners.get(segment.label) : { colour: segmentColour(index) }),
  }));
});

/** Segments that are neither drawn nor picked. They are still fitted. */
export const hiddenLabels = shallowRef(new Set<number>());

watch(cloud, () => (hiddenLabels.value = new Set()));
watch(segments, (present) => {
  const kept = present.map(({ label }) => label).filter((label) => hiddenLabels.value.has(label));
  if (kept.length < hiddenLabels.value.size) hiddenLabels.value = new Set(kept);
});
