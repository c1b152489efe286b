<script setup lang="ts">
import { computed, watch } from 'vue';
import { toScreen } from '../../drawing/view.ts';
import { activeScan } from '../../state/application.ts';
import { step } from '../../state/workflow.ts';
import { view } from '../../viewport/camera.ts';
import { lookedAt } from '../../viewport/display.ts';
import { pointerMode } from '../../viewport/pointer.ts';

const place = computed(
  () => view.value && lookedAt.value?.marked && toScreen(view.value, lookedAt.value.point),
);
watch(
  () =>
    `${activeScan.value?.cloud.id} ${activeScan.value?.model?.id} ${step.value} ${!pointerMode.value}`,
  () => (lookedAt.value = undefined),
);
</script>

<template>
  <div
    v-if="place"
    role="img"
    aria-label="The place"
    :style="{ translate: `${place[0]}px ${-place[1]}px` }"
  />
</template>

<style scoped>
div {
  position: absolute;
  inset: calc(50% - 18px);
  border: 2px solid var(--danger);
  border-radius: 50%;
  box-shadow:
    0 0 0 1px var(--surface),
    inset 0 0 0 1px var(--surface);
  pointer-events: none;
}
</style>
