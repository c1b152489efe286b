<script setup lang="ts">
import { computed } from 'vue';
import { STEP_TOLERANCES } from '../../../shared/step-model.ts';
import NumberField from '../../controls/NumberField.vue';
import { activeScan, idle, perform } from '../../state/application.ts';
import { reportError } from '../../state/notices.ts';
import { unit } from '../../state/preferences.ts';
import { MILLIMETRES } from '../../controls/quantity.ts';
import { analysis } from './browsing.ts';

const { least, most } = STEP_TOLERANCES;
const inMillimetres = (value: number): number => value * MILLIMETRES[unit.value];
const accepts = (value: number): boolean =>
  inMillimetres(value) >= least && inMillimetres(value) <= most;

const tolerance = computed({
  get: () =>
    Number(((analysis.value?.symmetries.tolerance ?? 0) / inMillimetres(1)).toPrecision(3)),
  set(value) {
    const request = { scanId: activeScan.value!.id, tolerance: inMillimetres(value) };
    perform('analyseStep', request).catch(reportError);
  },
});
</script>

<template>
  <div class="bar row">
    <h2>Symmetry and congruence</h2>
    <!-- Made anew after each job, so that it shows the tolerance in force if that was cancelled. -->
    <fieldset
      v-if="analysis"
      :key="String(idle)"
      :disabled="!idle"
      :title="`From ${least} to ${most} mm`"
    >
      <NumberField v-model="tolerance" label="Tolerance" :unit :accepts />
    </fieldset>
    <p class="muted truncate">Faces that differ by less count as the same.</p>
  </div>
</template>

<style scoped>
.bar {
  gap: var(--space-3);
  height: 100%;
  margin-left: calc(-1 * var(--space-2));
}
h2 {
  display: flex;
  flex: none;
  align-items: center;
  width: var(--panel-width);
  height: 100%;
  padding-left: var(--space-3);
  border-right: 1px solid var(--border);
}
fieldset {
  flex: none;
}
fieldset :deep(input) {
  width: 90px;
}
p {
  font-size: var(--text-small);
}
</style>
