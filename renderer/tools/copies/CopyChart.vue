<script setup lang="ts">
import { computed } from 'vue';
import PanelSection from '../../controls/PanelSection.vue';
import { unit } from '../../state/preferences.ts';
import { formatLength } from '../../controls/quantity.ts';
import { result } from '../../state/scene.ts';
import { isSelected, select } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';
import { patternsOf } from './patterns.ts';

const patterns = computed(() => (result.value ? patternsOf(result.value) : []));
</script>

<template>
  <PanelSection v-if="patterns.length > 0" title="Deviation by copy">
    <div v-for="{ id, bars, largest, unusual } in patterns" :key="id" class="pattern inset">
      <div class="row">
        <span class="grow truncate" :title="id">{{ id }}</span>
        <span v-if="unusual > 0" class="note warning"
          >{{ unusual }} {{ unusual === 1 ? 'stands' : 'stand' }} out</span
        >
        <span class="note muted number">RMS up to {{ formatLength(largest, unit, 2) }}</span>
      </div>
      <div class="bars" role="group" :aria-label="`Copies of ${id}`">
        <button
          v-for="{ label, name, rms, standsOut } in bars"
          :key="label"
          :class="{ standsOut }"
          :style="{ '--height': `${(100 * rms) / (largest || 1)}%` }"
          :title="`${name}: RMS ${formatLength(rms, unit)}`"
          :aria-pressed="isSelected({ kind: 'segment', label })"
          @click="select({ kind: 'segment', label }, $event)"
          @dblclick="frameSelection"
        />
      </div>
    </div>
  </PanelSection>
</template>

<style scoped>
.note {
  font-size: var(--text-small);
}
.bars {
  display: flex;
  height: 26px;
  margin-top: 2px;
  border-bottom: 1px solid var(--border-strong);
}
.bars button {
  --colour: var(--border-strong);
  flex: 1;
  min-width: 0;
  max-width: 22px;
  background: linear-gradient(var(--colour) 0 0) bottom / 75% var(--height) no-repeat;
}
.bars .standsOut {
  --colour: var(--warning);
}
.bars button:is(:hover, [aria-pressed='true']) {
  --colour: var(--accent);
}
</style>
