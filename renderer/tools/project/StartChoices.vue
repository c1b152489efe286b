<script setup lang="ts">
import { FileUp, Shapes } from '@lucide/vue';
import { fileTypes } from '../../../shared/api.ts';
import AppButton from '../../controls/AppButton.vue';
import { application, idle, perform } from '../../state/application.ts';
import { runCommand } from '../../state/commands.ts';
import { guardUnsaved } from './actions.ts';

const formats = fileTypes.scan
  .flatMap(({ extensions }) => extensions)
  .join(', ')
  .toUpperCase();

function openExample(id: string): Promise<void> {
  return guardUnsaved((discard) => perform('openExample', { id, discard }));
}
</script>

<template>
  <div class="drop stack floating">
    <FileUp class="symbol muted" />
    <h2>Drop a scan or a project here</h2>
    <p class="muted">{{ formats }} or an Nfold project</p>
    <AppButton look="primary" :disabled="!idle" @click="runCommand('open')"
      >Choose a file…</AppButton
    >
  </div>
  <section v-if="application?.examples.length" class="stack" aria-label="Examples">
    <h2>Examples <span class="aside muted">Fitted as they open</span></h2>
    <div class="examples">
      <button
        v-for="{ id, title } in application.examples"
        :key="id"
        class="example row floating"
        :disabled="!idle"
        @click="openExample(id)"
      >
        <Shapes />{{ title }}
      </button>
    </div>
  </section>
</template>

<style scoped>
.drop {
  align-items: center;
  padding: var(--space-6);
  border: 1px dashed var(--border-strong);
}
.drop h2 {
  font-size: var(--text-large);
}
.drop p {
  margin: -4px 0 var(--space-1);
  text-align: center;
}
.symbol {
  width: 28px;
  height: 28px;
  stroke-width: 1.4;
}
.aside {
  margin-left: var(--space-1);
  font-weight: 400;
}
.examples {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: var(--space-2);
}
.example {
  padding: 10px var(--space-3);
}
.example svg {
  color: var(--accent);
}
.example:hover:enabled {
  border-color: var(--accent);
}
.example:disabled {
  opacity: 0.5;
}
</style>
