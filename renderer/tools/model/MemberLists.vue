<script setup lang="ts">
import { EyeOff } from '@lucide/vue';
import { computed } from 'vue';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { dimensionsOf, headlineOf } from '../../state/dimensions.ts';
import { chosenLabels } from '../../state/editing.ts';
import { unit } from '../../state/preferences.ts';
import { model, result } from '../../state/scene.ts';
import { hiddenLabels, hues } from '../../state/segments.ts';
import { isSelected, select } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';
import { colours } from '../../viewport/display.ts';
import { segmentColour, toCss } from '../../drawing/palette.ts';
import { typeIcons } from './icons.ts';

const headlines = computed(() => {
  const { primitives = [], symmetries = [] } = result.value ?? {};
  return new Map(
    [...primitives, ...symmetries].map((member) => [
      member.id,
      headlineOf(dimensionsOf(member, unit.value)),
    ]),
  );
});

const picked = computed(() => new Set(chosenLabels.value));

/** A long list then scrolls by itself, so that the lists below it stay in sight. */
const crowded = computed(
  () => !!(model.value?.symmetries.length || model.value?.constraints.length),
);

const lists = computed(() => {
  const { primitives = [], symmetries = [] } = model.value ?? {};
  return [
    {
      title: 'Primitives',
      kind: 'primitive' as const,
      rows: primitives.map(({ id, type, copies }) => ({
        id,
        type,
        colour: segmentColour(hues.value.get(id) ?? 0),
        note: copies.length > 1 ? `×${copies.length}` : undefined,
        labels: copies.map(({ label }) => label),
      })),
    },
    {
      title: 'Symmetries',
      kind: 'symmetry' as const,
      rows: symmetries.map(({ id, type }) => ({
        id,
        type,
        colour: colours.value.symmetry,
        note: undefined,
        labels: [] as number[],
      })),
    },
  ].filter(({ rows }) => rows.length > 0);
});
</script>

<template>
  <PanelSection v-for="{ title, kind, rows } in lists" :key="kind" :title :count="rows.length">
    <div :class="{ capped: crowded }">
      <ListRow
        v-for="{ id, type, colour, note, labels } in rows"
        :key="id"
        :name="id"
        :note
        :icon="typeIcons[type]"
        :colour="toCss(colour)"
        :selected="isSelected({ kind, id }) || labels.some((label) => picked.has(label))"
        @click="select({ kind, id }, $event)"
        @dblclick="frameSelection"
      >
        <EyeOff
          v-if="labels.some((label) => hiddenLabels.has(label))"
          class="muted"
          aria-label="Hidden"
        />
        <span :class="{ muted: !headlines.get(id) }">{{ headlines.get(id) ?? type }}</span>
      </ListRow>
    </div>
  </PanelSection>
</template>

<style scoped>
.capped {
  max-height: 36vh;
  overflow-y: auto;
}
</style>
