<script setup lang="ts">
import { Box, ScanLine } from '@lucide/vue';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import WarningList from '../../controls/WarningList.vue';
import { activeScan, perform, project } from '../../state/application.ts';
import { formatCount } from '../../state/quantity.ts';
</script>

<template>
  <PanelSection v-if="project" title="Scans" :count="project.scans.length">
    <ListRow
      v-for="{ id, name, cloud } in project.scans"
      :key="id"
      :name
      :note="`${cloud.dimension}D`"
      :icon="cloud.dimension === 3 ? Box : ScanLine"
      :selected="project.scans.length > 1 && id === activeScan?.id"
      @click="perform('selectScan', { scanId: id })"
    >
      <span class="muted">{{ formatCount(cloud.points, 'point') }}</span>
    </ListRow>
    <WarningList :warnings="activeScan?.warnings ?? []" />
  </PanelSection>
</template>
