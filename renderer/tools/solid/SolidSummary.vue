<script setup lang="ts">
import { Download } from '@lucide/vue';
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
import { idle } from '../../state/application.ts';
import { runCommand } from '../../state/commands.ts';
import { unit } from '../../state/preferences.ts';
import { step } from '../../state/workflow.ts';
import { buildSolid, isSound, solid, solidState } from './building.ts';
import { faces, gapsByKind } from './drawing.ts';
import GapList from './GapList.vue';
import { addedFaces } from './legend.ts';

const contents = computed(() => solid.value?.contents);
/** The rows of the gaps say already where something stands in for a face. */
const warnings = computed(() =>
  (solid.value?.warnings ?? []).filter((text) => !text.includes(' stand in for ')),
);
const added = computed(() => faces.value.filter(({ kind }) => kind === 'added').length);
</script>

<template>
  <PanelSection v-if="solidState" title="Solid">
    <template v-if="solid" #actions>
      <span class="verdict" :class="isSound ? 'good' : 'warning'">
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
      <template v-if="contents.solids > 0">
        <dt>Volume</dt>
        <dd>{{ formatSignificant(contents.volume / MILLIMETRES[unit] ** 3, 7) }} {{ unit }}³</dd>
      </template>
      <dt>Faces</dt>
      <dd>{{ formatCount(contents.faces) }}</dd>
      <template v-if="added > 0">
        <dt class="row" :title="addedFaces.hint">
          Not in the model
          <span class="swatch" :style="{ background: toCss(addedFaces.colour) }" />
        </dt>
        <dd>{{ formatCount(added, addedFaces.name) }}</dd>
      </template>
      <template v-if="contents.scanDistance">
        <dt>99% of the scan within</dt>
        <dd :title="`RMS ${formatLength(contents.scanDistance.rms, unit, 2)}`">
          {{ formatLength(contents.scanDistance.p99, unit, 2) }}
        </dd>
      </template>
      <template v-if="gapsByKind.size === 0">
        <dt>Gaps</dt>
        <dd>None</dd>
      </template>
    </dl>
    <GapList v-for="[kind, gaps] in gapsByKind" :key="kind" :kind :gaps />
    <WarningList v-if="solid" :warnings />
    <div v-if="solid && step !== 'export'" class="stack inset">
      <AppButton
        :look="contents?.solids ? 'primary' : 'plain'"
        :icon="Download"
        :disabled="!idle"
        @click="runCommand('exportStep')"
      >
        {{ contents?.solids ? 'Export the solid…' : 'Export the faces…' }}
      </AppButton>
    </div>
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
