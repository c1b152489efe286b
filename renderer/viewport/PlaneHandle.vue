<script setup lang="ts">
import { computed, ref } from 'vue';
import { dot, mean, norm, type Vector } from '../../shared/vector.ts';
import { cloud } from '../state/scene.ts';
import { view, viewSize } from './camera.ts';
import { cornersOf, levelStep, rangeAlong, roundLevel } from './level-plane.ts';
import type { LevelPlane } from '../drawing/display-cloud.ts';
import { toScreen } from '../drawing/view.ts';

/** Slides a plane along its normal: by its arrow, by its edge, or with the arrow keys. */
const { plane, label } = defineProps<{ plane: LevelPlane; label: string }>();
const emit = defineEmits<{ slide: [level: number] }>();

/** A normal that looks shorter than this points at the eye, and is dragged up and down instead. */
const LEAST_FORESHORTENING = 0.25;
const EDGE_PIXELS = 44;

const range = computed(() => (cloud.value ? rangeAlong(cloud.value, plane.normal) : [0, 0]));

const shape = computed(() => {
  const [seen, size] = [view.value, viewSize.value];
  if (!seen || !size || !cloud.value) return undefined;
  const corners = cornersOf(cloud.value, plane).map((corner) => {
    const [x, y] = toScreen(seen, corner);
    return [size.width / 2 + x, size.height / 2 - y];
  });
  const slant = [dot(plane.normal, seen.right), -dot(plane.normal, seen.up)];
  const way = norm(slant) < LEAST_FORESHORTENING ? [0, -1] : slant;
  const middles = corners.map((corner, index) => mean([corner, corners[(index + 1) % 4]]));
  const rightmost = middles.reduce((best, each) => (score(each) > score(best) ? each : best));
  const [x, y] = [size.width, size.height].map((side, axis) =>
    Math.min(side - EDGE_PIXELS, Math.max(EDGE_PIXELS, rightmost[axis])),
  );
  const turn = (Math.atan2(way[1], way[0]) * 180) / Math.PI;
  return { points: corners.join(' '), way, place: `translate(${x} ${y}) rotate(${turn})` };
});

/** Prefers the right, and then the front. */
function score([x, y]: Vector): number {
  return x + 0.3 * y;
}

function slideTo(level: number): void {
  const [low, high] = range.value;
  if (cloud.value) emit('slide', roundLevel(cloud.value, Math.min(high, Math.max(low, level))));
}

const start = ref<{ x: number; y: number; level: number }>();

function grab(event: PointerEvent): void {
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
  start.value = { x: event.clientX, y: event.clientY, level: plane.level };
}

function drag({ clientX, clientY }: PointerEvent): void {
  if (!start.value || !shape.value || !view.value) return;
  const { x, y, level } = start.value;
  const { way } = shape.value;
  slideTo(level + (view.value.pixelSize * dot([clientX - x, clientY - y], way)) / dot(way, way));
}

function nudge({ shiftKey }: KeyboardEvent, sense: number): void {
  if (cloud.value) slideTo(plane.level + sense * (shiftKey ? 10 : 1) * levelStep(cloud.value));
}
</script>

<template>
  <svg v-if="shape" class="overlay">
    <g
      class="grip"
      :class="{ held: start }"
      @pointerdown.left="grab"
      @pointermove="drag"
      @lostpointercapture="start = undefined"
    >
      <polygon :points="shape.points" />
      <g
        class="arrow"
        :transform="shape.place"
        role="slider"
        tabindex="0"
        :aria-label="label"
        :aria-valuenow="plane.level"
        :aria-valuemin="range[0]"
        :aria-valuemax="range[1]"
        @keydown.up.right.prevent="nudge($event, 1)"
        @keydown.down.left.prevent="nudge($event, -1)"
      >
        <title>Drag to move the plane</title>
        <rect x="-30" y="-14" width="60" height="28" rx="14" />
        <path d="M-27 0l11-7v5.5h32v-5.5l11 7l-11 7v-5.5h-32v5.5z" />
        <circle r="6.5" />
      </g>
    </g>
  </svg>
</template>

<style scoped>
.overlay {
  position: absolute;
  width: 100%;
  height: 100%;
  pointer-events: none;
}
.grip {
  cursor: grab;
  touch-action: none;
}
.held {
  cursor: grabbing;
}
polygon {
  fill: none;
  stroke: transparent;
  stroke-width: 10;
  stroke-linejoin: round;
  pointer-events: stroke;
}
.grip:is(:hover, .held) polygon {
  stroke: var(--accent-soft);
}
.arrow {
  outline: none;
  pointer-events: all;
}
rect {
  fill: transparent;
}
.arrow:focus-visible rect {
  stroke: var(--accent);
  stroke-width: 2;
}
path {
  fill: var(--accent);
  stroke: var(--surface);
  stroke-width: 2.5;
  paint-order: stroke;
}
circle {
  fill: var(--surface);
  stroke: var(--accent);
  stroke-width: 2.5;
}
</style>
