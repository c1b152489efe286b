<script setup lang="ts">
import { EyeOff, Grip } from '@lucide/vue';
import { computed, ref } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { canEdit, edit } from '../../state/editing.ts';
import { formatCount } from '../../controls/quantity.ts';
import { model } from '../../state/scene.ts';
import { hiddenLabels, segments } from '../../state/segments.ts';
import { isSelected, select } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';
import { toCss } from '../../drawing/palette.ts';

const PAGE_ROWS = 200;
const most = ref(PAGE_ROWS);
const loose = computed(() => segments.value.filter(({ primitive }) => primitive === undefined));
</script>

<template>
  <PanelSection
    v-if="loose.length > 0"
    :title="model ? 'Loose segments' : 'Segments'"
    :count="loose.length"
  >
    <template #actions>
      <button
        class="link"
        title="Give each the simplest primitive that fits it"
        :disabled="!canEdit"
        @click="edit({ kind: 'retype', labels: loose.map(({ label }) => label) })"
      >
        Model all
      </button>
    </template>
    <ListRow
      v-for="{ label, points, colour } in loose.slice(0, most)"
      :key="label"
      :name="`Segment ${label}`"
      :icon="hiddenLabels.has(label) ? EyeOff : Grip"
      :colour="colour && toCss(colour)"
      :selected="isSelected({ kind: 'segment', label })"
      @click="select({ kind: 'segment', label }, $event)"
      @dblclick="frameSelection"
    >
      <span class="muted">{{ formatCount(points, 'point') }}</span>
    </ListRow>
    <div v-if="loose.length > most" class="inset">
      <AppButton @click="most += PAGE_ROWS">Show more</AppButton>
    </div>
  </PanelSection>
</template>

<style scoped>
.link {
  color: var(--accent);
  font-weight: 500;
}
</style>
