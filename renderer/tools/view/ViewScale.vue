<script setup lang="ts">
import { computed } from 'vue';
import { cloud } from '../../state/scene.ts';
import { view } from '../../viewport/camera.ts';
import ScaleBar from '../../viewport/ScaleBar.vue';

const axes = computed(() => {
  if (!view.value) return [];
  const { right, up, toward } = view.value;
  return ['x', 'y', 'z']
    .slice(0, cloud.value?.dimension)
    .map((name, axis) => ({ name, x: right[axis], y: -up[axis], depth: toward[axis] }))
    .filter(({ x, y }) => Math.hypot(x, y) > 0.1)
    .sort((a, b) => a.depth - b.depth);
});
</script>

<template>
  <div class="corner">
    <svg viewBox="-40 -40 80 80" width="80" height="80" role="img" aria-label="Axes">
      <g v-for="{ name, x, y } in axes" :key="name" :style="{ color: `var(--axis-${name})` }">
        <line :x2="25 * x" :y2="25 * y" />
        <text :x="33 * x" :y="33 * y">{{ name.toUpperCase() }}</text>
      </g>
    </svg>
    <ScaleBar class="bar" aria-label="Scale" :pixel-size="view?.pixelSize ?? 1" />
  </div>
</template>

<style scoped>
.corner {
  position: absolute;
  bottom: var(--space-1);
  left: var(--space-1);
  display: flex;
  align-items: flex-end;
  gap: var(--space-2);
  font-size: var(--text-small);
  pointer-events: none;
}
line {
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
.bar {
  margin-bottom: var(--space-3);
}
</style>
