<script setup lang="ts">
import { computed } from 'vue';
import { describeLimits, failuresOf, type Measurement } from '../../../shared/measurement.ts';
import PanelSection from '../../controls/PanelSection.vue';
import { MILLIMETRES } from '../../controls/quantity.ts';
import { unit } from '../../state/preferences.ts';
import { result } from '../../state/scene.ts';
import { hovered } from '../../state/selection.ts';
import MeasurementFields from './MeasurementFields.vue';
import { faceOf, opened, rows, valueOf } from './measurements.ts';
import VerdictIcon from './VerdictIcon.vue';

const failures = computed(() => failuresOf(result.value?.measurements).length);

function limitsOf(measurement: Measurement): string {
  const factor = measurement.type === 'angle' ? 1 : MILLIMETRES[unit.value];
  return describeLimits(measurement)
    .replace(' to ', '–')
    .replaceAll(/\d[\d.]*(e-\d+)?/g, (number) =>
      String(Number((Number(number) / factor).toPrecision(6))),
    );
}

function show({ of }: Measurement): void {
  hovered.value = of.flatMap((operand) => faceOf(operand)?.label ?? []);
}

const toggle = ({ id }: Measurement): unknown =>
  (opened.value = opened.value === id ? undefined : id);
</script>

<template>
  <PanelSection v-if="rows.length > 0" title="Measurements" :count="rows.length">
    <template v-if="result?.verdict" #actions>
      <span class="verdict" :class="failures > 0 ? 'danger' : 'good'">
        {{ failures === 0 ? 'All pass' : failures === 1 ? '1 fails' : `${failures} fail` }}
      </span>
    </template>
    <table class="figures" @pointerleave="hovered = undefined">
      <thead>
        <tr>
          <th>{{ unit }}</th>
          <th>Value</th>
          <th>Limits</th>
          <th aria-label="Verdict" />
        </tr>
      </thead>
      <tbody>
        <template v-for="row in rows" :key="row.measurement.id">
          <tr
            tabindex="0"
            :aria-selected="opened === row.measurement.id"
            @pointerenter="show(row.measurement)"
            @pointerleave="hovered = undefined"
            @click="toggle(row.measurement)"
            @keydown.enter.exact="toggle(row.measurement)"
          >
            <td class="name">{{ row.measurement.id }}</td>
            <td :class="{ danger: row.taken?.verdict === 'fail' }">{{ valueOf(row) }}</td>
            <td class="muted">{{ limitsOf(row.measurement) }}</td>
            <td><VerdictIcon :taken="row.taken" /></td>
          </tr>
          <tr v-if="opened === row.measurement.id" class="fields">
            <td colspan="4"><MeasurementFields v-bind="row" /></td>
          </tr>
        </template>
      </tbody>
    </table>
  </PanelSection>
</template>

<style scoped>
.verdict {
  font-weight: 500;
}
.figures .name {
  width: 100%;
  padding-block: 2px;
  line-height: 1.2;
  white-space: normal;
  overflow-wrap: anywhere;
}
td > svg {
  display: block;
}
.figures .fields td:first-child {
  padding: 0;
  white-space: normal;
}
.figures tbody .fields:hover {
  background: none;
}
</style>
