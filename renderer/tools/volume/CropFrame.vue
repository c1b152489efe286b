<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { FlatFrame } from '../../viewport/flat-frame.ts';
import { draft, moveFace, volume } from './settings.ts';
import { axesAcross, type SlicePlace } from './slice.ts';

const { frame, place } = defineProps<{ frame: FlatFrame; place: SlicePlace }>();
const overlay = useTemplateRef('overlay');

type End = 'min' | 'max';
const OUTWARD = { min: -0.5, max: 0.5 };

/** For each direction on the screen: its axis, the pixel of voxel 0, and pixels a voxel. */
const rulers = computed(() =>
  axesAcross(place.axis).map((axis, upright) => ({
    axis,
    zero: upright ? frame.top : frame.left,
    pitch: (upright ? -1 : 1) * frame.scale * (volume.value?.voxel[axis] ?? 1),
  })),
);

function pixelOf(upright: number, end: End): number {
  const { axis, zero, pitch } = rulers.value[upright];
  return zero + pitch * (draft.crop[end][axis] + OUTWARD[end]);
}

const box = computed(
  () =>
    `M${pixelOf(0, 'min')} ${pixelOf(1, 'min')}H${pixelOf(0, 'max')}V${pixelOf(1, 'max')}H${pixelOf(0, 'min')}z`,
);
const inside = computed(
  () => place.index >= draft.crop.min[place.axis] && place.index <= draft.crop.max[place.axis],
);

const edges = computed(() =>
  [0, 1].flatMap((upright) =>
    (['min', 'max'] as const).map((end) => {
      const at = pixelOf(upright, end);
      const [from, to] = [pixelOf(1 - upright, 'min'), pixelOf(1 - upright, 'max')];
      const line = (a: number, b: number): string =>
        upright ? `M${a} ${at}H${b}` : `M${at} ${a}V${b}`;
      const middle = (from + to) / 2;
      const grip = upright
        ? { x: middle - 14, y: at - 3.5, width: 28, height: 7 }
        : { x: at - 3.5, y: middle - 14, width: 7, height: 28 };
      const name = `Crop ${'XYZ'[rulers.value[upright].axis]} ${end === 'min' ? 'start' : 'end'}`;
      return { upright, end, name, whole: line(from, to), grip };
    }),
  ),
);

function drag(event: PointerEvent, upright: number, end: End): void {
  const edge = event.currentTarget as Element;
  if (event.type === 'pointerdown') return edge.setPointerCapture(event.pointerId);
  if (!edge.hasPointerCapture(event.pointerId) || !overlay.value) return;
  const { left, top } = overlay.value.getBoundingClientRect();
  const { axis, zero, pitch } = rulers.value[upright];
  const pixel = upright ? event.clientY - top : event.clientX - left;
  moveFace(end, axis, (pixel - zero) / pitch - OUTWARD[end]);
}
</script>

<template>
  <svg ref="overlay">
    <path class="outside" :d="`M0 0H9999V9999H0z${inside ? box : ''}`" />
    <path class="box" :d="box" />
    <g
      v-for="{ upright, end, name, whole, grip } in edges"
      :key="name"
      :style="{ cursor: upright ? 'ns-resize' : 'ew-resize' }"
      @pointerdown.left="drag($event, upright, end)"
      @pointermove="drag($event, upright, end)"
    >
      <path class="reach" :d="whole" />
      <rect class="grip" role="img" :aria-label="name" rx="3.5" v-bind="grip" />
    </g>
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  width: 100%;
  height: 100%;
  pointer-events: none;
  touch-action: none;
}
.outside {
  fill: var(--canvas);
  fill-opacity: 0.62;
  fill-rule: evenodd;
}
.box {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
}
.reach {
  stroke: transparent;
  stroke-width: 14;
  pointer-events: stroke;
}
g:hover .reach {
  stroke: var(--accent-soft);
}
.grip {
  fill: var(--accent);
  pointer-events: all;
}
</style>
