<script setup lang="ts">
import { computed } from 'vue';
import { commands } from '../state/commands.ts';
import type { Bar } from '../state/tools.ts';
import CommandButton from './CommandButton.vue';

const { bar } = defineProps<{ bar: Bar }>();
const groups = computed(() =>
  Map.groupBy(
    commands.value.filter((command) => [command.bar].flat().includes(bar)),
    ({ order }) => Math.floor(order / 100),
  ),
);
</script>

<template>
  <div class="bar">
    <div v-for="[key, group] in groups" :key class="group">
      <CommandButton v-for="command in group" :key="command.id" :command />
    </div>
    <slot />
  </div>
</template>

<style scoped>
.bar,
.group {
  display: flex;
  align-items: center;
  gap: 2px;
}
.group + .group::before {
  content: '';
  height: 18px;
  margin: 0 var(--space-1) 0 2px;
  border-left: 1px solid var(--border);
}
</style>
