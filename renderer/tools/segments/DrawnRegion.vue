<script setup lang="ts">
import { computed } from 'vue';
import { viewSize } from '../../viewport/camera.ts';
import { mode, options, path } from './modes.ts';

const points = computed(() => path.value.map(([x, y]) => `${x},${-y}`).join(' '));
</script>

<template>
  <svg v-if="viewSize && path.length > 0" aria-hidden="true">
    <g :transform="`translate(${viewSize.width / 2} ${viewSize.height / 2})`">
      <polyline v-if="mode === 'brush'" :points :stroke-width="2 * options.brushRadius" />
      <polygon v-else :points />
    </g>
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  width: 100%;
  height: 100%;
  stroke: var(--accent);
  stroke-linecap: round;
  stroke-linejoin: round;
  pointer-events: none;
}
polygon {
  fill: var(--accent-soft);
  fill-rule: evenodd;
  stroke-width: 1.25;
  stroke-dasharray: 5 4;
}
polyline {
  fill: none;
  opacity: 0.3;
}
</style>
