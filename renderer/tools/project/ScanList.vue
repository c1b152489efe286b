<script setup lang="ts">
import { Box, Layers, ScanLine, Slice } from '@lucide/vue';
import { computed, type Component } from 'vue';
import type { ScanSummary } from '../../../shared/project.ts';
import CommandButton from '../../commands/CommandButton.vue';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import WarningList from '../../controls/WarningList.vue';
import { activeScan, idle, perform, project } from '../../state/application.ts';
import { commands, runCommand } from '../../state/commands.ts';
import { formatCount } from '../../controls/quantity.ts';
import { canRescale, describeSize } from './units.ts';

const actions = computed(() => commands.value.filter(({ id }) => /^(rename|remove)Scan$/.test(id)));

function iconOf({ section, volume, cloud }: ScanSummary): Component {
  if (section) return Slice;
  if (volume) return Layers;
  return cloud.dimension === 3 ? Box : ScanLine;
}
</script>

<template>
  <PanelSection v-if="project" title="Scans" :count="project.scans.length">
    <template #actions>
      <span class="actions muted">
        <CommandButton v-for="command in actions" :key="command.id" :command />
      </span>
    </template>
    <ListRow
      v-for="scan in project.scans"
      :key="scan.id"
      :name="scan.name"
      :note="scan.step ? '' : `${scan.cloud.dimension}D`"
      :icon="iconOf(scan)"
      :selected="project.scans.length > 1 && scan.id === activeScan?.id"
      @click="perform('selectScan', { scanId: scan.id })"
      @dblclick="scan.id === activeScan?.id && runCommand('renameScan')"
    >
      <span class="muted">{{
        scan.step ? formatCount(scan.step.faces, 'face') : formatCount(scan.cloud.points, 'point')
      }}</span>
    </ListRow>
    <p class="size row inset muted">
      <span class="grow truncate number" title="The size of the active scan">{{
        describeSize()
      }}</span>
      <button v-if="canRescale" :disabled="!idle" @click="runCommand('changeUnit')">
        Change unit
      </button>
    </p>
    <WarningList :warnings="activeScan?.warnings ?? []" />
  </PanelSection>
</template>

<style scoped>
.size {
  padding-block: 0 2px;
  padding-left: 36px;
  font-size: var(--text-small);
}
.size button {
  color: var(--accent);
}
.actions {
  display: flex;
  margin-right: -6px;
}
.actions :deep(svg) {
  width: 14px;
  height: 14px;
}
</style>
