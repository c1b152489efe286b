<script setup lang="ts">
import { LocateFixed } from '@lucide/vue';
import { computed, nextTick } from 'vue';
import { describeOperand } from '../../../shared/model.ts';
import type { PoorFace } from '../../../shared/result.ts';
import WarningList from '../../controls/WarningList.vue';
import { result } from '../../state/scene.ts';
import { faces } from '../../state/segments.ts';
import { isSelected, select } from '../../state/selection.ts';
import { step } from '../../state/workflow.ts';
import { flyTo } from '../../viewport/fly.ts';

const poorFaces = computed(() => result.value?.quality?.poorFaces ?? []);
/** These are shown in other ways: the share explained, the poor faces, and a conflict. */
const others = computed(() =>
  (result.value?.warnings ?? []).filter(
    (warning) =>
      !/^\S+ \w+ fits? far worse than|^The model explains only|^Th\w+ cannot hold/.test(warning),
  ),
);

function nameOf({ id, label }: PoorFace): string {
  const copies = faces.value.find((face) => face.id === id)?.copies ?? [];
  const copy = copies.find((each) => each.label === label)?.copy;
  return describeOperand(copy && copies.length > 1 ? { id, copy } : id);
}

async function visit({ label, point }: PoorFace, { currentTarget }: Event): Promise<void> {
  if (step.value !== 'fit') step.value = 'model';
  select({ kind: 'segment', label });
  await nextTick();
  // The selection's panel has taken some of this list's room.
  (currentTarget as Element).scrollIntoView({ block: 'nearest' });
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
        @click="visit(face, $event)"
      >
        <LocateFixed class="warning" />
        <span
          ><b>{{ nameOf(face) }}.</b> {{ face.description }}</span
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
