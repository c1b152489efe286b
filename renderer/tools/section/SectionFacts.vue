<script setup lang="ts">
import { computed } from 'vue';
import { dot } from '../../../shared/vector.ts';
import AppButton from '../../controls/AppButton.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { activeScan, perform, project } from '../../state/application.ts';
import { unit } from '../../state/preferences.ts';
import { formatFixed, formatTabled } from '../../controls/quantity.ts';
import { step } from '../../state/workflow.ts';
import { describeSweep } from './wording.ts';

const section = computed(() => activeScan.value?.section);
const source = computed(() => project.value?.scans.find(({ id }) => id === section.value?.scanId));

async function cutAnother(scanId: string): Promise<void> {
  await perform('selectScan', { scanId });
  step.value = 'section';
}
</script>

<template>
  <PanelSection title="Section">
    <dl v-if="section" class="facts inset">
      <template v-if="source">
        <dt>Cut from</dt>
        <dd class="truncate" :title="source.name">{{ source.name }}</dd>
      </template>
      <dt>Position</dt>
      <dd>{{ formatTabled(dot(section.plane.point, section.plane.normal), unit) }} {{ unit }}</dd>
      <dt>Normal</dt>
      <dd>{{ section.plane.normal.map((part) => formatFixed(part)).join(', ') }}</dd>
      <dt>Sweep</dt>
      <dd>{{ describeSweep(section.sweep, unit) }}</dd>
    </dl>
    <p v-else class="inset muted">This scan is 2D already, so there is nothing to cut.</p>
    <div class="stack inset">
      <AppButton v-if="source" @click="cutAnother(source.id)">Cut another section</AppButton>
      <AppButton @click="step = 'model'">Go on to the model</AppButton>
    </div>
  </PanelSection>
</template>
