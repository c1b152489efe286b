<script setup lang="ts">
import { computed } from 'vue';
import CommandButton from '../../commands/CommandButton.vue';
import { commands, isEnabled } from '../../state/commands.ts';

const offered = computed(() =>
  commands.value.filter((command) => command.bar === 'selection' && isEnabled(command)),
);
</script>

<template>
  <div v-if="offered.length > 0" class="place">
    <div class="bar floating" role="toolbar" aria-label="Correct">
      <CommandButton v-for="command in offered" :key="command.id" :command />
    </div>
  </div>
</template>

<style scoped>
.place {
  position: absolute;
  inset: auto var(--space-2) 84px;
  display: flex;
  justify-content: center;
  pointer-events: none;
}
.bar {
  display: flex;
  flex-wrap: wrap;
  justify-content: center;
  padding: 2px;
  box-shadow: var(--shadow);
  pointer-events: auto;
}
</style>
