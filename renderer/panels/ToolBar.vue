<script setup lang="ts">
import { Menu } from '@lucide/vue';
import { computed } from 'vue';
import CommandBar from '../commands/CommandBar.vue';
import CommandMenu from '../commands/CommandMenu.vue';
import { activeScan, project } from '../state/application.ts';
import { commands } from '../state/commands.ts';

const groups = computed(() =>
  Object.fromEntries(
    ['File', 'Edit', 'Model', 'View'].map((name) => [
      name,
      commands.value.filter(({ menu }) => menu === name),
    ]),
  ),
);
</script>

<template>
  <header class="row" role="toolbar" aria-label="Main">
    <CommandMenu label="Menu" :icon="Menu" :groups />
    <CommandBar bar="main" />
    <div class="name grow row">
      <template v-if="project && activeScan">
        <h1 class="truncate" :title="project.path">{{ project.name }}</h1>
        <span v-if="project.modified" class="muted number">Unsaved</span>
      </template>
    </div>
    <CommandBar bar="end" />
  </header>
</template>

<style scoped>
header {
  height: 42px;
  padding: 0 6px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.name {
  justify-content: flex-end;
  padding-right: var(--space-2);
}
</style>
