<script setup lang="ts">
import AppButton from '../../controls/AppButton.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { isEnabled, runCommand } from '../../state/commands.ts';
import { chosenGroups } from '../../state/editing.ts';
import { patternCommands } from './patterns.ts';
</script>

<template>
  <PanelSection v-if="chosenGroups.length > 1" title="Repeat">
    <div class="buttons inset">
      <AppButton
        v-for="command in patternCommands"
        :key="command.id"
        :icon="command.icon"
        :title="command.hint?.()"
        :disabled="!isEnabled(command)"
        @click="runCommand(command.id)"
        >{{ command.label }}</AppButton
      >
    </div>
  </PanelSection>
</template>

<style scoped>
.inset {
  padding-top: 0;
}
.buttons {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: var(--space-1);
}
.buttons .button {
  justify-content: flex-start;
}
</style>
