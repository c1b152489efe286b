<script setup lang="ts">
import type { FittedCopy, FittedFreeformCopy } from '../../../shared/result.ts';
import PanelSection from '../../controls/PanelSection.vue';
import { unit } from '../../state/preferences.ts';
import { formatCount, formatTabled } from '../../controls/quantity.ts';
import { isSelected, select } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';

defineProps<{ copies: (FittedCopy | FittedFreeformCopy)[] }>();
const length = (value: number): string => formatTabled(value, unit.value);
</script>

<template>
  <PanelSection title="Copies" :count="copies.length">
    <template #actions
      ><span class="muted">{{ unit }}</span></template
    >
    <table class="figures">
      <thead>
        <tr>
          <th>Copy</th>
          <th>Label</th>
          <th>Points</th>
          <th>RMS</th>
          <th title="Largest minus smallest deviation">Form</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="{ label, copy, points, rms, form } in copies"
          :key="label"
          tabindex="0"
          :aria-selected="isSelected({ kind: 'segment', label })"
          @click="select({ kind: 'segment', label }, $event)"
          @keydown.enter.exact="select({ kind: 'segment', label })"
          @dblclick="frameSelection"
        >
          <td>{{ copy.join(', ') || 'only' }}</td>
          <td>{{ label }}</td>
          <td>{{ formatCount(points) }}</td>
          <td>{{ length(rms) }}</td>
          <td>{{ length(form) }}</td>
        </tr>
      </tbody>
    </table>
  </PanelSection>
</template>
