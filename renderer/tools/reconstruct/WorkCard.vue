<script setup lang="ts">
import { Check } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import BusyIcon from '../../controls/BusyIcon.vue';
import { perform, runningJob } from '../../state/application.ts';
import { pendingEdits } from '../../state/editing.ts';

/** An edit that is answered sooner needs no word. */
const PATIENCE_MILLISECONDS = 600;

const job = computed(() =>
  runningJob.value?.title === 'Reconstructing' ? runningJob.value : undefined,
);
/** The stages so far; the last is the present one. */
const stages = ref<string[]>([]);
watch(
  job,
  (now) => {
    const others = stages.value.filter((stage) => stage !== now?.stage && stage !== now?.title);
    stages.value = now ? [...others, now.stage] : [];
  },
  { immediate: true },
);

const waiting = ref(false);
watch(
  () => pendingEdits.value > 0,
  (pending, _before, onCleanup) => {
    waiting.value = false;
    const timer = setTimeout(() => (waiting.value = pending), PATIENCE_MILLISECONDS);
    onCleanup(() => clearTimeout(timer));
  },
);
</script>

<template>
  <section v-if="job" class="card stages floating stack" aria-label="Reconstructing">
    <h2>Reconstructing</h2>
    <p v-for="stage in stages" :key="stage" class="row" :class="{ muted: stage !== job.stage }">
      <BusyIcon v-if="stage === job.stage" />
      <Check v-else class="good" />
      <span class="grow">{{ stage }}</span>
      <span v-if="stage === job.stage" class="muted number">
        {{ Math.round(100 * job.fraction) }}%
      </span>
    </p>
    <AppButton @click="perform('cancel', {})">Stop</AppButton>
  </section>
  <section v-else-if="waiting" class="card brief floating row" aria-label="Editing">
    <BusyIcon />
    Updating
    <AppButton @click="perform('cancel', {})">Stop</AppButton>
  </section>
</template>

<style scoped>
.card {
  position: absolute;
}
.stages {
  top: 30%;
  left: 50%;
  box-shadow: var(--shadow);
  translate: -50%;
  width: 300px;
  padding: var(--space-3) var(--space-4);
}
.stages .button {
  align-self: flex-end;
}
.brief {
  top: var(--space-2);
  right: 48px;
  padding: 2px 2px 2px var(--space-2);
}
</style>
