<script setup lang="ts">
import { Box, Layers, Shapes } from '@lucide/vue';
import type { Component } from 'vue';
import type { ExampleSummary } from '../../../shared/project.ts';
import { application, idle, perform } from '../../state/application.ts';
import { guardUnsaved } from './actions.ts';

const kinds: Record<ExampleSummary['kind'], { icon: Component; note: string }> = {
  volume: { icon: Layers, note: 'CT volume, to take from surface to STEP' },
  step: { icon: Box, note: 'CAD model, with its symmetries to browse' },
  points: { icon: Shapes, note: 'Points with a model, fitted as they open' },
};

function openExample(id: string): Promise<void> {
  return guardUnsaved((discard) => perform('openExample', { id, discard }));
}
</script>

<template>
  <section class="examples floating" aria-label="Examples">
    <h2>Examples</h2>
    <button
      v-for="{ id, title, kind } in application?.examples"
      :key="id"
      class="row"
      :disabled="!idle"
      @click="openExample(id)"
    >
      <component :is="kinds[kind].icon" aria-hidden="true" />
      <span class="grow">
        <span class="title truncate">{{ title }}</span>
        <span class="note muted truncate">{{ kinds[kind].note }}</span>
      </span>
    </button>
  </section>
</template>

<style scoped>
.examples {
  flex: 1;
  overflow: hidden;
}
h2,
button {
  width: 100%;
  padding: 7px var(--space-3);
}
h2 {
  padding-block: 10px;
}
button {
  gap: var(--space-3);
  border-top: 1px solid var(--border);
}
button:hover:enabled {
  background: var(--hover);
}
button:disabled {
  opacity: 0.5;
}
svg {
  color: var(--accent);
}
.title,
.note {
  display: block;
}
.note {
  font-size: var(--text-small);
}
</style>
