<script setup lang="ts">
import { computed } from 'vue';
import { to3D, type Vector } from '../../shared/vector.ts';
import { toScreen } from '../drawing/view.ts';
import { view } from './camera.ts';

/** Words that are tied to a place on the part by a leader. They stand `offset` pixels from it, y up. */
const {
  point,
  offset = [26, 26],
  leftward,
} = defineProps<{ point: Vector; offset?: Vector; leftward?: boolean }>();
const foot = computed(() => (view.value ? toScreen(view.value, to3D(point)) : [0, 0]));
</script>

<template>
  <div class="anchor" :style="{ translate: `${Math.round(foot[0])}px ${Math.round(-foot[1])}px` }">
    <svg aria-hidden="true">
      <line :x2="offset[0]" :y2="-offset[1]" />
      <circle r="3" />
    </svg>
    <div
      class="label row number"
      :class="{ leftward }"
      :style="{ left: `${offset[0]}px`, top: `${-offset[1]}px` }"
    >
      <slot />
    </div>
  </div>
</template>

<style scoped>
.anchor {
  position: absolute;
  top: 50%;
  left: 50%;
}
svg {
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: visible;
  pointer-events: none;
}
line {
  stroke: currentColor;
  stroke-width: 1.25;
}
circle {
  fill: currentColor;
  stroke: var(--surface);
}
.label {
  position: absolute;
  gap: 5px;
  height: 22px;
  padding: 0 6px;
  border: 1px solid currentColor;
  border-radius: var(--radius);
  background: var(--surface);
  font-size: var(--text-small);
  font-weight: 500;
  translate: 0 -50%;
}
.leftward {
  translate: -100% -50%;
}
.label :deep(.lucide) {
  display: block;
  width: 12px;
  height: 12px;
}
</style>
