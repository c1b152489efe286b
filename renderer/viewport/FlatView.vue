<script setup lang="ts">
import { Scan } from '@lucide/vue';
import { computed, onBeforeUnmount, onMounted, shallowRef, useTemplateRef } from 'vue';
import { watch, watchEffect } from 'vue';
import { distance, subtract, type Vector } from '../../shared/vector.ts';
import AppButton from '../controls/AppButton.vue';
import type { FlatFrame } from './flat-frame.ts';
import ScaleBar from './ScaleBar.vue';
import {
  frame,
  fromScreen,
  pan,
  standardViews,
  toScreen,
  zoom,
  type Size,
  type View,
} from '../drawing/view.ts';

/** A 2D picture that pans and zooms. It is painted again whenever what `paint` reads changes. */
const { bounds, paint, label, axes, busy } = defineProps<{
  /** Opposite corners of what there is to see, in millimetres, y up. */
  bounds: Vector[];
  paint: (context: CanvasRenderingContext2D, frame: FlatFrame) => void;
  label: string;
  /** The names of the directions to the right and upwards. */
  axes: string[];
  busy: boolean;
}>();

/** A click gives its place, in millimetres. */
const emit = defineEmits<{ point: [place: Vector] }>();

/** A hand moves this far during a click. */
const CLICK_PIXELS = 4;
const ZOOM_PER_WHEEL_PIXEL = 0.0018;
/** No controls lie over this view, so it can be filled further than the 3D one. */
const FILL = 1.13;
const KEY_MOVES: Record<string, (view: View) => View> = {
  ArrowLeft: (view) => pan(view, [-30, 0]),
  ArrowRight: (view) => pan(view, [30, 0]),
  ArrowUp: (view) => pan(view, [0, 30]),
  ArrowDown: (view) => pan(view, [0, -30]),
  '+': (view) => zoom(view, 1.25, [0, 0]),
  '-': (view) => zoom(view, 0.8, [0, 0]),
};

const canvas = useTemplateRef('canvas');
const size = shallowRef<Size>({ width: 1, height: 1 });
const moved = shallowRef<View>();
const view = computed(() => {
  const corners = bounds.map(([x, y]) => [x, y, 0]);
  return moved.value ?? zoom(frame(standardViews.Top, corners, size.value), FILL, [0, 0]);
});
watch(
  () => bounds.join(),
  () => (moved.value = undefined),
);

const flat = computed((): FlatFrame => {
  const [x, y] = toScreen(view.value, [0, 0, 0]);
  const { width, height } = size.value;
  return { left: width / 2 + x, top: height / 2 - y, scale: 1 / view.value.pixelSize };
});

const observer = new ResizeObserver(([{ contentRect }]) => {
  size.value = { width: contentRect.width || 1, height: contentRect.height || 1 };
});
onMounted(() => observer.observe(canvas.value!));
onBeforeUnmount(() => observer.disconnect());

watchEffect(
  () => {
    const context = canvas.value?.getContext('2d', { willReadFrequently: true });
    if (!context) return;
    context.canvas.width = size.value.width * devicePixelRatio;
    context.canvas.height = size.value.height * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    paint(context, flat.value);
  },
  { flush: 'post' },
);

let last: Vector | undefined;
let dragged = false;
const cursorOf = ({ offsetX, offsetY }: MouseEvent): Vector => [
  offsetX - size.value.width / 2,
  size.value.height / 2 - offsetY,
];

const listeners = {
  pointerdown(event: PointerEvent) {
    canvas.value?.setPointerCapture(event.pointerId);
    [last, dragged] = [cursorOf(event), false];
  },
  pointermove(event: PointerEvent) {
    if (!last || (!dragged && distance(cursorOf(event), last) < CLICK_PIXELS)) return;
    dragged = true;
    moved.value = pan(view.value, subtract(cursorOf(event), last));
    last = cursorOf(event);
  },
  click: (event: MouseEvent) => dragged || emit('point', fromScreen(view.value, cursorOf(event))),
  lostpointercapture: () => (last = undefined),
  contextmenu: (event: Event) => event.preventDefault(),
  dblclick: () => (moved.value = undefined),
  wheel(event: WheelEvent) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
    moved.value = zoom(view.value, Math.exp(-pixels * ZOOM_PER_WHEEL_PIXEL), cursorOf(event));
  },
  keydown: ({ key }: KeyboardEvent) => (moved.value = KEY_MOVES[key]?.(view.value) ?? moved.value),
};
</script>

<template>
  <div class="flat">
    <canvas
      ref="canvas"
      tabindex="0"
      role="img"
      :aria-label="label"
      :aria-busy="busy"
      v-on="listeners"
    />
    <slot :frame="flat" />
    <div class="corner">
      <svg width="44" height="44" aria-hidden="true">
        <g
          v-for="(name, index) in axes"
          :key="index"
          :style="{ color: `var(--axis-${name}, var(--text-muted))` }"
        >
          <path :d="index ? 'M6 38v-22' : 'M6 38h22'" />
          <text :x="index ? 6 : 36" :y="index ? 8 : 38">{{ name.toUpperCase() }}</text>
        </g>
      </svg>
      <ScaleBar :pixel-size="view.pixelSize" aria-hidden="true" />
    </div>
    <AppButton
      v-if="moved"
      class="whole floating"
      :icon="Scan"
      aria-label="Show all"
      title="Show all"
      @click="moved = undefined"
    />
  </div>
</template>

<style scoped>
.flat {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
  background: var(--canvas);
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  touch-action: none;
  outline-width: 1px;
}
.corner {
  position: absolute;
  bottom: var(--space-2);
  left: var(--space-3);
  display: flex;
  align-items: flex-end;
  gap: var(--space-3);
  font-size: var(--text-small);
  pointer-events: none;
}
.corner > div {
  margin-bottom: var(--space-1);
  border-radius: 2px;
  background: var(--canvas);
  box-shadow: 0 0 0 3px var(--canvas);
}
path {
  stroke: currentColor;
  stroke-width: 1.75;
  stroke-linecap: round;
}
text {
  fill: currentColor;
  font-weight: 600;
  text-anchor: middle;
  dominant-baseline: central;
}
.whole {
  position: absolute;
  top: var(--space-2);
  right: var(--space-2);
}
</style>
