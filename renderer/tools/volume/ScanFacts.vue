<script setup lang="ts">
import { computed } from 'vue';
import PanelSection from '../../controls/PanelSection.vue';
import { activeScan } from '../../state/application.ts';
import { unit } from '../../state/preferences.ts';
import { formatCount, formatLength } from '../../controls/quantity.ts';
import { cloud } from '../../state/scene.ts';

const kinds = {
  points: 'Point cloud',
  mesh: 'Mesh',
  volume: 'Surface of a volume',
  step: 'STEP part',
};
const extents = computed(() => {
  const { min = [], max = [] } = activeScan.value?.cloud ?? {};
  return min.map((low, axis) => formatLength(max[axis] - low, unit.value));
});
</script>

<template>
  <PanelSection v-if="activeScan" title="Scan">
    <dl class="facts inset">
      <dt>Kind</dt>
      <dd>{{ activeScan.section ? 'Section' : kinds[activeScan.kind] }}</dd>
      <dt>Points</dt>
      <dd>{{ formatCount(activeScan.cloud.points) }}</dd>
      <template v-for="(extent, axis) in extents" :key="axis">
        <dt>Extent in {{ 'XYZ'[axis] }}</dt>
        <dd>{{ extent }}</dd>
      </template>
      <template v-if="cloud?.spacing">
        <dt>Point spacing</dt>
        <dd>about {{ formatLength(cloud.spacing, unit, 2) }}</dd>
      </template>
    </dl>
  </PanelSection>
</template>
