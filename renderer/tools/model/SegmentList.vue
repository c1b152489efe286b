<script setup lang="ts">
import { Grip } from '@lucide/vue';
import { computed, ref } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { formatCount } from '../../state/quantity.ts';
import { model } from '../../state/scene.ts';
import { segments } from '../../state/segments.ts';
import { isSelected, select } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';
import { toCss } from '../../viewport/palette.ts';

const PAGE_ROWS = 200;
const most = ref(PAGE_ROWS);
const loose = computed(() => segments.value.filter(({ primitive }) => primitive === undefined));
</script>

<template>
  <PanelSection
    v-if="loose.length > 0"
    :title="model ? 'Segments outside the model' : 'Segments'"
    :count="loose.length"
  >
    <ListRow
      v-for="{ label, points, colour } in loose.slice(0, most)"
      :key="label"
      :name="`Segment ${label}`"
      :icon="Grip"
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
