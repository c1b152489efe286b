<script setup lang="ts">
import { computed } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import PanelSection from '../../controls/PanelSection.vue';
import {
  formatCount,
  formatLength,
  formatSignificant,
  MILLIMETRES,
} from '../../controls/quantity.ts';
import WarningList from '../../controls/WarningList.vue';
import { toCss } from '../../drawing/palette.ts';
import { unit } from '../../state/preferences.ts';
import { buildSolid, solid, solidState } from './building.ts';
import { faces, gapsByKind } from './drawing.ts';
import { addedFaces, gapKinds } from './legend.ts';

const contents = computed(() => solid.value?.contents);
const marks = computed(() => {
  const gaps = [...gapsByKind.value].map(([kind, some]) => {
    const widest = some.reduce((most, { size }) => Math.max(most, size), 0);
    const note = `up to ${formatLength(widest, unit.value, 2)}`;
    return { ...gapKinds[kind], count: some.length, note };
  });
  const count = faces.value.filter(({ kind }) => kind === 'added').length;
  return count > 0 ? [...gaps, { ...addedFaces, count, note: 'not in the model' }] : gaps;
});
</script>

<template>
  <PanelSection v-if="solidState" title="Solid">
    <template v-if="solid" #actions>
      <span class="verdict" :class="contents?.solids ? 'good' : 'warning'">
        {{ contents?.solids ? formatCount(contents.solids, 'solid') : 'Not a solid' }}
      </span>
    </template>
    <p v-if="solidState.status === 'building'" class="inset muted">
      Building… You can go on working meanwhile.
    </p>
    <div v-else-if="solidState.status === 'failed'" class="stack inset">
      <p class="prose danger">{{ solidState.message }}</p>
      <AppButton @click="buildSolid">Try again</AppButton>
    </div>
    <dl v-if="contents" class="facts inset">
      <dt>Faces</dt>
      <dd>{{ formatCount(contents.faces) }}</dd>
      <template v-if="contents.solids > 0">
        <dt>Volume</dt>
        <dd>{{ formatSignificant(contents.volume / MILLIMETRES[unit] ** 3, 7) }} {{ unit }}³</dd>
      </template>
      <template v-if="contents.scanDistance">
        <dt>Scan’s distance, RMS</dt>
        <dd>{{ formatLength(contents.scanDistance.rms, unit, 2) }}</dd>
        <dt>99% of the scan within</dt>
        <dd>{{ formatLength(contents.scanDistance.p99, unit, 2) }}</dd>
      </template>
      <template v-if="gapsByKind.size === 0">
        <dt>Gaps</dt>
        <dd>None</dd>
      </template>
      <template v-for="{ name, hint, colour, count, note } in marks" :key="name">
        <dt class="row" :title="hint">
          <span class="swatch" :style="{ background: toCss(colour) }" />
          {{ formatCount(count, name) }}
        </dt>
        <dd>{{ note }}</dd>
      </template>
    </dl>
    <WarningList v-if="solid" :warnings="solid.warnings" />
  </PanelSection>
</template>

<style scoped>
.verdict {
  font-weight: 500;
}
.swatch {
  width: 9px;
  height: 9px;
  border-radius: 50%;
}
</style>
