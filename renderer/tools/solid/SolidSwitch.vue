<script setup lang="ts">
import { computed } from 'vue';
import ChoiceBar from '../../controls/ChoiceBar.vue';
import { solidShown } from './showing.ts';
import SolidStatus from './SolidStatus.vue';

const choices = {
  scan: { title: 'Scan', hint: 'Show the points and the fitted geometry (S)' },
  solid: { title: 'Solid', hint: 'Show the solid that STEP and STL would hold (S)' },
};
const shown = computed({
  get: () => (solidShown.value ? 'solid' : 'scan'),
  set: (choice) => (solidShown.value = choice === 'solid'),
});
</script>

<template>
  <div class="switch stack">
    <SolidStatus v-if="solidShown" class="verdict floating" />
    <div class="bar floating"><ChoiceBar v-model="shown" label="Show" :choices /></div>
  </div>
</template>

<style scoped>
.switch {
  position: absolute;
  inset: auto 90px var(--space-2);
  align-items: center;
  gap: var(--space-1);
  pointer-events: none;
}
.verdict {
  padding: var(--space-1) var(--space-3) var(--space-1) var(--space-2);
}
.bar {
  padding: 2px;
  pointer-events: auto;
}
</style>
