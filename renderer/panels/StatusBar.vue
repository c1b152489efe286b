<script setup lang="ts">
import { computed } from 'vue';
import { activity } from '../state/activity.ts';
import { activeScan, application, outage, runningJob } from '../state/application.ts';
import { runCommand } from '../state/commands.ts';
import { formatCount } from '../controls/quantity.ts';
import { cloud } from '../state/scene.ts';
import { pointerMode, probe } from '../viewport/pointer.ts';

const status = computed(() => {
  const job = application.value?.job;
  if (!application.value) return 'Starting…';
  if (activity.value && job?.status !== 'running') return activity.value;
  if (!job || job.status === 'done') return 'Ready';
  return job.status === 'running' ? `${job.title}…` : `${job.title} ${job.status}`;
});
const hint = computed(
  () =>
    pointerMode.value?.hint ??
    `Click to ${probe.value ? 'pin the deviation' : 'select'} · Drag to ${cloud.value?.dimension === 3 ? 'orbit · Right-drag to pan' : 'pan'} · Scroll to zoom`,
);
</script>

<template>
  <footer class="row">
    <span v-if="outage" role="alert" class="danger truncate">{{ outage }}</span>
    <span v-else role="status" class="truncate">{{ status }}</span>
    <template v-if="runningJob && !outage">
      <progress :value="runningJob.fraction" :aria-label="runningJob.title" />
      <button @click="runCommand('cancel')">Cancel</button>
      <span class="muted truncate">{{ runningJob.stage }}</span>
    </template>
    <span class="grow" />
    <template v-if="cloud">
      <span class="muted truncate">{{ hint }}</span>
      <span v-if="!activeScan?.step" class="count number">{{
        formatCount(cloud.order.length, 'point')
      }}</span>
    </template>
  </footer>
</template>

<style scoped>
footer {
  height: 27px;
  gap: var(--space-3);
  padding: 0 var(--space-3);
  border-top: 1px solid var(--border);
  background: var(--surface);
  font-size: var(--text-small);
}
progress {
  flex: none;
  width: 140px;
  height: 5px;
  overflow: hidden;
  border: 0;
  border-radius: 3px;
  appearance: none;
}
progress::-webkit-progress-bar {
  background: var(--border);
}
progress::-webkit-progress-value {
  background: var(--accent);
}
button {
  color: var(--accent);
  font-weight: 500;
  outline-offset: 2px;
}
.count {
  padding-left: var(--space-3);
  border-left: 1px solid var(--border);
}
</style>
