<script setup lang="ts">
import { computed } from 'vue';
import type { Proposal } from '../../../shared/findings.ts';
import type { Standing } from '../../../shared/proposals.ts';
import AppButton from '../../controls/AppButton.vue';
import { canEdit, edit } from '../../state/editing.ts';
import { unit } from '../../state/preferences.ts';
import { formatSignificant, MILLIMETRES } from '../../controls/quantity.ts';
import { segments } from '../../state/segments.ts';
import { hovered } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';

const { proposal, index, standing } = defineProps<{
  proposal: Proposal;
  index: number;
  standing: Standing;
}>();

const evidence = computed(() => {
  const { deviation, allowed, unit: kind } = proposal.evidence;
  const [factor, sign] = kind === 'mm' ? [MILLIMETRES[unit.value], ` ${unit.value}`] : [1, '°'];
  const [off, limit] = [deviation, allowed].map((value) => formatSignificant(value / factor, 2));
  const subject =
    proposal.kind === 'symmetry' && deviation > allowed && standing === 'held'
      ? 'Its worst copy is '
      : '';
  return `${subject}${off}${sign} off, limit ${limit}`;
});
const ratio = computed(() => proposal.evidence.deviation / proposal.evidence.allowed || 0);

function show(): void {
  hovered.value = proposal.labels.filter((label) => segments.value.some((s) => s.label === label));
}

function review(): void {
  hovered.value = undefined;
  void edit({ kind: 'review', proposal: index, accept: standing === 'open' });
}
</script>

<template>
  <li
    class="row inset"
    @pointerenter="show"
    @pointerleave="hovered = undefined"
    @focusin="show"
    @focusout="hovered = undefined"
    @dblclick="frameSelection"
  >
    <div class="grow">
      <p class="prose">{{ proposal.description }}</p>
      <p v-if="proposal.stale" class="evidence muted">
        Its faces have been edited since this was weighed.
      </p>
      <p
        v-else
        class="evidence row muted"
        title="How far the scan is from it, beside how much its noise and form error explain"
      >
        <span class="meter" :class="ratio > 1 ? 'warning' : 'good'" aria-hidden="true">
          <span :style="{ width: `${Math.max(4, Math.min(100, 50 * ratio))}%` }" />
        </span>
        <span>{{ evidence }}</span>
      </p>
    </div>
    <AppButton v-if="standing !== 'outdated'" :disabled="!canEdit" @click="review">
      {{ standing === 'held' ? 'Reject' : 'Accept' }}
    </AppButton>
  </li>
</template>

<style scoped>
li:hover {
  background: var(--hover);
}
.evidence {
  gap: 6px;
  font-size: 11px;
}
.meter {
  flex: none;
  width: 22px;
  height: 4px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--border);
}
.meter span {
  display: block;
  height: 100%;
  background: currentColor;
}
.button {
  width: 54px;
  height: 24px;
  font-size: var(--text-small);
}
</style>
