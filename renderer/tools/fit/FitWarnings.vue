<script setup lang="ts">
import { LocateFixed } from '@lucide/vue';
import { computed } from 'vue';
import type { PoorFace } from '../../../shared/result.ts';
import WarningList from '../../controls/WarningList.vue';
import { result } from '../../state/scene.ts';
import { isSelected, select } from '../../state/selection.ts';
import { step } from '../../state/workflow.ts';
import { flyTo } from '../../viewport/fly.ts';

const poorFaces = computed(() => result.value?.quality?.poorFaces ?? []);
/** The poor faces have rows of their own, and a conflict has its panel. */
const others = computed(() =>
  (result.value?.warnings ?? []).filter(
    (warning) => !/^\S+ \w+ fits? far worse than|^Th\w+ cannot hold/.test(warning),
  ),
);

function visit({ label, point }: PoorFace): void {
  if (step.value === 'export') step.value = 'model';
  select({ kind: 'segment', label });
  flyTo(point);
}
</script>

<template>
  <div class="warnings">
    <WarningList :warnings="others" />
    <div v-if="poorFaces.length > 0" role="group" aria-label="Poor faces">
      <button
        v-for="face in poorFaces"
        :key="face.label"
        class="inset"
        title="Select it, and fly to the place where it fits worst"
        :aria-pressed="isSelected({ kind: 'segment', label: face.label })"
        @click="visit(face)"
      >
        <LocateFixed class="warning" />
        <span
          ><b>{{ face.id }}</b> {{ face.description }}</span
        >
      </button>
    </div>
  </div>
</template>

<style scoped>
.warnings {
  max-height: 19vh;
  overflow-y: auto;
}
button {
  display: flex;
  gap: var(--space-2);
  width: 100%;
  font-size: var(--text-small);
}
b {
  font-weight: 600;
}
button:hover {
  background: var(--hover);
}
button[aria-pressed='true'] {
  background: var(--accent-soft);
}
</style>
