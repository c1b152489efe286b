<script setup lang="ts">
import { computed } from 'vue';
import { isEnabled, runCommand, shortcutOf } from '../state/commands.ts';
import type { Command } from '../state/tools.ts';
import AppButton from '../controls/AppButton.vue';

const { command } = defineProps<{ command: Command }>();
const tooltip = computed(() => {
  const shortcut = shortcutOf(command);
  return `${command.hint?.() ?? command.title}${shortcut ? ` (${shortcut})` : ''}`;
});
</script>

<template>
  <AppButton
    :icon="command.icon"
    :look="command.primary?.() ? 'primary' : 'quiet'"
    :title="tooltip"
    :aria-label="command.label ? undefined : command.title"
    :aria-pressed="command.checked?.()"
    :disabled="!isEnabled(command)"
    @click="runCommand(command.id)"
    >{{ command.label }}</AppButton
  >
</template>
