<script setup lang="ts">
import { computed } from 'vue';
import { unit } from '../state/preferences.ts';
import { MILLIMETRES } from '../controls/quantity.ts';
import { roundBelow } from '../drawing/view.ts';

/** Millimetres a pixel. */
const { pixelSize } = defineProps<{ pixelSize: number }>();

const LONGEST_BAR_PIXELS = 130;

const bar = computed(() => {
  const perPixel = pixelSize / MILLIMETRES[unit.value];
  const length = roundBelow(LONGEST_BAR_PIXELS * perPixel);
  return { length, pixels: length / perPixel };
});
</script>

<template>
  <div class="bar number" :style="{ width: `${bar.pixels}px` }">{{ bar.length }} {{ unit }}</div>
</template>

<style scoped>
.bar {
  text-align: center;
  text-shadow:
    0 0 3px var(--canvas),
    0 0 3px var(--canvas);
}
.bar::after {
  content: '';
  display: block;
  height: 4px;
  border: 1.5px solid var(--text);
  border-top: 0;
}
</style>
