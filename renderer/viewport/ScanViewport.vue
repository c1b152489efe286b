<script setup lang="ts">
import { onBeforeUnmount, onMounted, ref, useTemplateRef } from 'vue';
import CommandBar from '../commands/CommandBar.vue';
import { cloud } from '../state/scene.ts';
import { panelsAt } from '../state/tools.ts';
import { awaitingTriangles } from '../state/triangles.ts';
import { viewSize } from './camera.ts';
import { followScene } from './follow-scene.ts';
import { pointerMode, viewListeners } from './pointer.ts';
import { Stage } from './stage.ts';

const canvas = useTemplateRef('canvas');
const drawing = ref(true);
const unsupported = ref(false);
let stage: Stage | undefined;

const observer = new ResizeObserver(
  ([
    {
      contentRect: { width, height },
    },
  ]) => {
    if (width > 0 && height > 0) viewSize.value = { width, height };
  },
);

const listeners = viewListeners((cursor) => stage?.pick(cursor));

onMounted(() => {
  try {
    stage = new Stage(canvas.value!, (busy) => (drawing.value = busy));
  } catch {
    unsupported.value = true;
    return;
  }
  observer.observe(canvas.value!);
  followScene(stage);
});

onBeforeUnmount(() => {
  observer.disconnect();
  stage?.dispose();
});
</script>

<template>
  <section class="viewport" aria-label="Viewport" :aria-busy="drawing || awaitingTriangles">
    <canvas
      ref="canvas"
      tabindex="0"
      :class="{ aiming: pointerMode, empty: !cloud }"
      aria-label="The scan. Arrow keys move it; plus and minus zoom."
      v-on="listeners"
    />
    <p v-if="unsupported" class="message muted">
      The scan cannot be drawn, because WebGL 2 is not available. Turn on graphics acceleration and
      reload. Fitting and export still work.
    </p>
    <p v-else-if="!cloud" class="message muted">Loading the scan…</p>
    <template v-else>
      <component :is="panel" v-for="(panel, index) in panelsAt('view')" :key="index" />
      <CommandBar bar="view" class="controls floating" role="toolbar" aria-label="View" />
    </template>
  </section>
</template>

<style scoped>
.viewport {
  position: relative;
  overflow: hidden;
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  touch-action: none;
  outline-width: 1px;
}
.aiming {
  cursor: crosshair;
}
.empty {
  visibility: hidden;
}
.message {
  position: absolute;
  inset: 45% 20% auto;
  text-align: center;
}
.controls {
  position: absolute;
  top: var(--space-2);
  left: var(--space-2);
  padding: 2px;
}
</style>
