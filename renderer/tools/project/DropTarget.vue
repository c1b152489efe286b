<script setup lang="ts">
import { ref } from 'vue';
import { dialogs } from '../../state/dialogs.ts';
import { reportError } from '../../state/notices.ts';
import { openDropped } from './actions.ts';

const hovering = ref(false);

// Left to itself, the browser would leave the page for the file.
addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  hovering.value = dialogs.value.length === 0;
});
addEventListener('dragleave', (event) => {
  if (!event.relatedTarget) hovering.value = false;
});
addEventListener('drop', (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  hovering.value = false;
  if (files.length === 0) return;
  event.preventDefault();
  if (dialogs.value.length === 0) openDropped(files).catch(reportError);
});
</script>

<template>
  <div v-if="hovering" class="target"><span class="floating">Drop to open</span></div>
</template>

<style scoped>
.target {
  position: fixed;
  inset: 0;
  display: grid;
  place-items: center;
  border: 2px solid var(--accent);
  background: var(--accent-soft);
  pointer-events: none;
}
span {
  padding: var(--space-3) var(--space-6);
  font-size: var(--text-large);
  font-weight: 600;
}
</style>
