/** The active scan's segments, each with its colour and the primitive that it is a copy of. */
import { computed } from 'vue';
import { segmentColour, type Colour } from '../drawing/palette.ts';
import { cloud, model, scene } from './scene.ts';

export interface Segment {
  label: number;
  points: number;
  primitive?: string;
  /** Absent where the model leaves the segment out. */
  colour?: Colour;
}

/** The model's primitives, then its freeforms. */
export const faces = computed(() => [
  ...(model.value?.primitives ?? []),
  ...(model.value?.freeforms ?? []),
]);

/** The hue that each label of this cloud last had. */
let knownHues = { cloud: cloud.value, byLabel: new Map<number, number>() };

/** By the id of a primitive or freeform. It keeps its hue through edits, for as long as it keeps a segment. */
export const hues = computed(() => {
  if (knownHues.cloud !== cloud.value) knownHues = { cloud: cloud.value, byLabel: new Map() };
  const { byLabel } = knownHues;
  let next = byLabel.values().reduce((most, hue) => Math.max(most, hue + 1), 0);
  const taken = new Set<number>();
  return new Map(
    faces.value.map(({ id, copies }) => {
      const former = copies.flatMap(({ label }) => byLabel.get(label) ?? []);
      const hue = former.find((each) => !taken.has(each)) ?? next++;
      taken.add(hue);
      for (const { label } of copies) byLabel.set(label, hue);
      return [id, hue];
    }),
  );
});

export const segments = computed<Segment[]>(() => {
  const owners = new Map<number, Partial<Segment>>();
  for (const { id, copies } of faces.value) {
    copies.forEach(({ label }, shade) =>
      owners.set(label, { primitive: id, colour: segmentColour(hues.value.get(id) ?? 0, shade) }),
    );
  }
  return (scene.value?.scan.segmentation?.segments ?? []).map((segment, index) => ({
    ...segment,
    ...(model.value ? owners.get(segment.label) : { colour: segmentColour(index) }),
  }));
});

/** As text, since every state brings new objects. */
const hiddenList = computed(() => scene.value?.scan.hidden?.join() ?? '');
/** Segments that are neither drawn nor picked. They are still fitted. */
export const hiddenLabels = computed(
  () => new Set(hiddenList.value ? hiddenList.value.split(',').map(Number) : []),
);
