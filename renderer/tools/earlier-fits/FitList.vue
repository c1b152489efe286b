<script setup lang="ts">
import { CircleAlert, CircleCheck, History } from '@lucide/vue';
import { computed } from 'vue';
import { currentFit } from '../../../shared/project.ts';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { activeScan, perform } from '../../state/application.ts';
import { call } from '../../state/client.ts';
import { showDialog } from '../../state/dialogs.ts';
import { unit } from '../../state/preferences.ts';
import { formatLength } from '../../controls/quantity.ts';
import { result } from '../../state/scene.ts';
import FitComparison from './FitComparison.vue';

const current = computed(() => activeScan.value && currentFit(activeScan.value));
const fits = computed(() =>
  (activeScan.value?.fits ?? []).map((fit, at) => ({ ...fit, name: `Fit ${at + 1}` })).reverse(),
);

async function compare(fitId: string, name: string): Promise<void> {
  const earlier = await call('result', { fitId });
  const restore = await showDialog(FitComparison, { name, earlier, current: result.value });
  if (restore) await perform('restoreFit', { fitId });
}
</script>

<template>
  <PanelSection
    v-if="fits.some(({ id }) => id !== current?.id)"
    title="Earlier fits"
    :count="fits.length"
    folded
  >
    <ListRow
      v-for="{ id, name, status, rms } in fits"
      :key="id"
      :name
      :note="id === current?.id ? 'current' : status === 'converged' ? '' : 'failed'"
      :icon="id === current?.id ? CircleCheck : status === 'converged' ? History : CircleAlert"
      :disabled="id === current?.id"
      :title="id === current?.id ? undefined : 'Compare with the current fit, or restore'"
      @click="compare(id, name)"
    >
      <span class="muted">RMS</span> {{ formatLength(rms, unit) }}
    </ListRow>
  </PanelSection>
</template>
