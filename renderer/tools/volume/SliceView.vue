<script setup lang="ts">
import { Maximize2 } from '@lucide/vue';
import { computed } from 'vue';
import type { Vector } from '../../../shared/vector.ts';
import AppButton from '../../controls/AppButton.vue';
import { cloud } from '../../state/scene.ts';
import { step } from '../../state/workflow.ts';
import { paintPoints, type FlatFrame } from '../../viewport/flat-frame.ts';
import FlatView from '../../viewport/FlatView.vue';
import { solid } from '../solid/building.ts';
import CropFrame from './CropFrame.vue';
import { layerColours, layers, tinted } from './layers.ts';
import { threshold, volume } from './settings.ts';
import { crosshair, greys, mainAxis, moveCrosshair, slices } from './shown-slice.ts';
import { axesAcross, layoutOf, meshIn, shade, surfaceIn } from './slice.ts';

const { axis } = defineProps<{ axis: number }>();

const NAMES = 'xyz';
const sides = axesAcross(axis);
const slice = computed(() => slices[axis]);
const last = computed(() => (volume.value?.size[axis] ?? 1) - 1);
const index = computed({
  get: () => crosshair.value[axis],
  set: (value) => moveCrosshair(crosshair.value.with(axis, value)),
});
const pitches = computed(() => sides.map((side) => volume.value?.voxel[side] ?? 1));
const bounds = computed(() =>
  [0, 1].map((end) =>
    sides.map((side, at) => (end * (volume.value?.size[side] ?? 1) - 0.5) * pitches.value[at]),
  ),
);

const picture = computed(() => {
  if (!slice.value || !volume.value) return undefined;
  const { step: stride, pixels } = layoutOf(volume.value, axis);
  const [width, height] = pixels;
  if (width * height !== slice.value.values.length) return undefined;
  const colour = layerColours.material;
  const tint = tinted.value ? { threshold: threshold.value, colour } : undefined;
  const range = [-0.5, 0.5].map((end) => greys.value.level + end * greys.value.width);
  const image = new OffscreenCanvas(width, height);
  const data = new ImageData(shade(slice.value.values, range, tint), width);
  image.getContext('2d', { willReadFrequently: true })?.putImageData(data, 0, 0);
  return { image, pitch: pitches.value.map((pitch) => stride * pitch) };
});

const surface = computed(() =>
  layers.surface && cloud.value && volume.value && slice.value
    ? surfaceIn(cloud.value, volume.value, slice.value)
    : [],
);
const outline = computed(() =>
  layers.solid && solid.value?.mesh && volume.value && slice.value
    ? meshIn(solid.value.mesh, volume.value, slice.value)
    : [],
);

function paint(context: CanvasRenderingContext2D, frame: FlatFrame): void {
  if (!picture.value) return;
  const { image, pitch } = picture.value;
  const { left, top, scale } = frame;
  context.save();
  context.transform(scale * pitch[0], 0, 0, -scale * pitch[1], left, top);
  context.drawImage(image, -0.5, -0.5);
  context.restore();
  context.fillStyle = `rgb(${layerColours.surface})`;
  paintPoints(context, frame, surface.value, Math.min(4, 1.1 + 0.15 * scale * pitch[0]));
  context.strokeStyle = `rgb(${layerColours.solid})`;
  context.lineWidth = 1.4;
  context.beginPath();
  for (const line of outline.value)
    line.forEach(([x, y], at) =>
      context[at ? 'lineTo' : 'moveTo'](left + scale * x, top - scale * y),
    );
  context.stroke();
}

/** The crosshair's place, in pixels. */
function crossingIn({ left, top, scale }: FlatFrame): number[] {
  const [x, y] = sides.map((side, at) => scale * pitches.value[at] * crosshair.value[side]);
  return [left + x, top - y];
}

function pointAt(place: Vector): void {
  const moved = [...crosshair.value];
  sides.forEach((side, at) => (moved[side] = place[at] / pitches.value[at]));
  moveCrosshair(moved);
}
</script>

<template>
  <div class="slice" :class="{ main: axis === mainAxis }">
    <FlatView
      v-slot="{ frame }"
      :label="`The slice across ${NAMES[axis].toUpperCase()}. Click to move the crosshair, drag to pan, scroll to zoom.`"
      :busy="!picture || slice.index !== index"
      :axes="sides.map((side) => NAMES[side])"
      :bounds
      :paint
      @point="pointAt"
    >
      <svg v-if="slice && last > 0" class="crosshair" aria-hidden="true">
        <g :transform="`translate(${crossingIn(frame)})`">
          <path d="M0 -9999V-7M0 7V9999" :style="{ stroke: `var(--axis-${NAMES[sides[0]]})` }" />
          <path d="M-9999 0H-7M7 0H9999" :style="{ stroke: `var(--axis-${NAMES[sides[1]]})` }" />
        </g>
      </svg>
      <CropFrame v-if="slice && step === 'scan' && axis === mainAxis" :frame :place="slice" />
      <p v-if="!slice" class="waiting muted">Reading the volume…</p>
    </FlatView>
    <div v-if="last > 0" class="slider row">
      <b :style="{ color: `var(--axis-${NAMES[axis]})` }">{{ NAMES[axis].toUpperCase() }}</b>
      <input
        v-model.number="index"
        class="grow"
        type="range"
        min="0"
        :max="last"
        :aria-label="`Slice number along ${NAMES[axis].toUpperCase()}`"
      />
      <span class="count number">{{ index }}</span>
      <AppButton
        v-if="axis !== mainAxis"
        look="quiet"
        :icon="Maximize2"
        :aria-label="`Enlarge the slice across ${NAMES[axis].toUpperCase()}`"
        title="Enlarge"
        @click="mainAxis = axis"
      />
    </div>
  </div>
</template>

<style scoped>
.slice {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
  background: var(--surface);
}
.main {
  grid-area: 1 / 1 / 2 / 3;
}
.slice:only-child {
  grid-row: 1 / 3;
}
.slice:not(.main) :deep(.corner) {
  display: none;
}
.crosshair {
  position: absolute;
  width: 100%;
  height: 100%;
  opacity: 0.75;
  pointer-events: none;
}
.slider {
  height: var(--control-height);
  padding: 0 var(--space-1) 0 var(--space-3);
  font-size: var(--text-small);
}
.count {
  min-width: 26px;
}
.waiting {
  position: absolute;
  inset: 45% 0 auto;
  text-align: center;
}
</style>
