<script setup lang="ts">
import { Square } from '@lucide/vue';
import { computed } from 'vue';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import WarningList from '../../controls/WarningList.vue';
import { segmentColour, toCss } from '../../drawing/palette.ts';
import { analysis, chosen, group, member, pickedFace, shape, symmetry } from './browsing.ts';
import FactList from './FactList.vue';
import { groupFacts, mirrorImages, modelFacts, symmetryFacts } from './facts.ts';
import LongList from './LongList.vue';
import { activeScan } from '../../state/application.ts';

const mirrored = computed(() => group.value && mirrorImages(group.value));
/** Those of reading the file stand under its name. */
const warnings = computed(() => {
  const { symmetries, congruences } = analysis.value ?? {};
  const all = new Set([symmetries, congruences].flatMap((found) => found?.warnings ?? []));
  return [...all].filter((warning) => !activeScan.value?.warnings.includes(warning));
});
</script>

<template>
  <PanelSection v-if="chosen" :key="chosen.name" :title="chosen.name">
    <FactList v-if="symmetry" :facts="symmetryFacts(symmetry)" />
    <template v-else-if="group">
      <FactList :facts="groupFacts(group)" />
      <LongList v-slot="{ index }" class="members" :items="group.members" :rows="6">
        <ListRow
          :name="`Member ${index + 1}`"
          :icon="Square"
          :colour="toCss(segmentColour(index))"
          :selected="member === index"
          @click="member = member === index ? undefined : index"
        >
          <span v-if="mirrored?.has(index)" class="muted">Mirror image</span>
        </ListRow>
      </LongList>
    </template>
  </PanelSection>
  <PanelSection v-else-if="shape" title="STEP model">
    <FactList :facts="modelFacts(shape)" />
    <WarningList :warnings />
    <p v-if="pickedFace === undefined" class="inset muted">
      Choose a symmetry to see where it holds, or a group to light its members. Click a face for its
      size.
    </p>
  </PanelSection>
</template>

<style scoped>
.members :deep(svg) {
  fill: currentColor;
}
</style>
