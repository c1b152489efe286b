<script setup lang="ts">
import type { NominalDimension } from '../../../shared/nominal.ts';
import PanelSection from '../../controls/PanelSection.vue';
import { unit } from '../../state/preferences.ts';
import { formatFixed, formatLength, formatTabled, withSign } from '../../controls/quantity.ts';
import { result } from '../../state/scene.ts';
import { isSelected, select, type Selectable } from '../../state/selection.ts';

const shown = (row: NominalDimension, value: number): string =>
  row.unit === 'mm' ? formatTabled(value, unit.value) : `${formatFixed(value, 3)}°`;

function memberOf({ id }: NominalDimension): Selectable {
  return {
    kind: result.value?.symmetries.some((each) => each.id === id) ? 'symmetry' : 'primitive',
    id,
  };
}
</script>

<template>
  <PanelSection v-if="result?.nominal" :title="`Against ${result.nominal.name}`">
    <dl class="facts inset">
      <dt>Mean from the nominal</dt>
      <dd>{{ formatLength(result.nominal.meanBefore, unit) }}</dd>
      <dt>Mean from the fit</dt>
      <dd>{{ formatLength(result.nominal.meanAfter, unit) }}</dd>
    </dl>
    <table class="figures">
      <thead>
        <tr>
          <th>{{ unit }}</th>
          <th>Nominal</th>
          <th>Difference</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(row, index) in result.nominal.dimensions"
          :key="index"
          tabindex="0"
          :title="`${row.id} ${row.dimension}: actual ${shown(row, row.actual)}`"
          :aria-selected="isSelected(memberOf(row))"
          @click="select(memberOf(row), $event)"
          @keydown.enter.exact="select(memberOf(row))"
        >
          <td class="name truncate">
            {{ row.id }} <span class="muted">{{ row.dimension }}</span>
          </td>
          <td>{{ shown(row, row.nominal) }}</td>
          <td>{{ withSign(shown(row, row.difference)) }}</td>
        </tr>
      </tbody>
    </table>
  </PanelSection>
</template>

<style scoped>
.name {
  width: 100%;
  max-width: 0;
}
</style>
