<script setup lang="ts">
import { LifeBuoy, X } from '@lucide/vue';
import { computed } from 'vue';
import type { UnsavedWork } from '../../../shared/project.ts';
import AppButton from '../../controls/AppButton.vue';
import { activeScan, application, idle, perform, project } from '../../state/application.ts';
import { ask } from '../../state/dialogs.ts';
import { guardUnsaved } from '../project/actions.ts';
import { postponed } from './postponed.ts';

/** One at a time, and the open project's own first. */
const work = computed(() => {
  const offers = application.value?.unsaved ?? [];
  return offers.find(({ path }) => path && path === project.value?.path) ?? offers.at(0);
});

const when = ({ time }: UnsavedWork): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function restore({ id }: UnsavedWork): Promise<void> {
  return guardUnsaved((discard) => perform('restoreUnsaved', { id, discard }));
}

async function discard({ id, name }: UnsavedWork): Promise<void> {
  const question = `Discard the unsaved work on ${name}?`;
  if (await ask(question, 'This cannot be undone.', ['Discard']))
    await perform('discardUnsaved', { id });
}
</script>

<template>
  <section
    v-if="work && !postponed"
    class="offer stack"
    :class="{ floating: !activeScan }"
    aria-label="Unsaved work"
  >
    <header class="row">
      <LifeBuoy class="warning" />
      <h2 class="grow">Unsaved work was kept</h2>
      <AppButton
        look="quiet"
        :icon="X"
        aria-label="Ask again next time"
        @click="postponed = true"
      />
    </header>
    <p class="prose" :title="work.path">
      {{ work.name }} <span class="muted">as it was on {{ when(work) }}</span>
    </p>
    <div class="row">
      <AppButton look="primary" :disabled="!idle" @click="restore(work)">Restore</AppButton>
      <AppButton :disabled="!idle" @click="discard(work)">Discard…</AppButton>
    </div>
  </section>
</template>

<style scoped>
.offer {
  gap: var(--space-1);
  padding: var(--space-1) var(--space-1) var(--space-3) var(--space-3);
  border-bottom: 1px solid var(--border);
}
p {
  margin-bottom: var(--space-1);
}
</style>
