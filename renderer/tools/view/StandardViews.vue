<script setup lang="ts">
import { Box } from '@lucide/vue';
import { computed } from 'vue';
import CommandMenu from '../../commands/CommandMenu.vue';
import { commands } from '../../state/commands.ts';
import { cloud } from '../../state/scene.ts';

const views = computed(() => commands.value.filter(({ id }) => id.startsWith('look')));
</script>

<template>
  <CommandMenu
    v-if="cloud?.dimension === 3"
    class="views floating"
    label="Standard views"
    :icon="Box"
    :groups="{ 'Standard views': views }"
  />
</template>

<style scoped>
.views {
  position: absolute;
  top: var(--space-2);
  right: var(--space-2);
  padding: 2px;
}
</style>
