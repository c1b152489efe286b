<script setup lang="ts">
import { EyeOff } from '@lucide/vue';
import { computed } from 'vue';
import FilterField from '../../controls/FilterField.vue';
import { LONG_LIST, passes } from '../../controls/filtering.ts';
import ListGroup from '../../controls/ListGroup.vue';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { dimensionsOf, headlineOf } from '../../state/dimensions.ts';
import { chosenLabels } from '../../state/editing.ts';
import { unit } from '../../state/preferences.ts';
import { cloud, model, result } from '../../state/scene.ts';
import { faces, hiddenLabels, hues } from '../../state/segments.ts';
import { isSelected, select, selection } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';
import { colours } from '../../viewport/display.ts';
import { segmentColour, toCss } from '../../drawing/palette.ts';
import { featureOf, filter, restLast } from './features.ts';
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

const isLong = computed(() => faces.value.length > LONG_LIST);

const lists = computed(() =>
  [
    {
      title: 'Primitives',
      kind: 'primitive' as const,
      rows: faces.value.map(({ id, type, copies }) => ({
        id,
        type,
        colour: segmentColour(hues.value.get(id) ?? 0),
        note: copies.length > 1 ? `×${copies.length}` : undefined,
        labels: copies.map(({ label }) => label),
        feature: (isLong.value && cloud.value?.dimension === 3 && featureOf.value.get(id)) || '',
      })),
    },
    {
      title: 'Symmetries',
      kind: 'symmetry' as const,
      rows: (model.value?.symmetries ?? []).map(({ id, type }) => ({
        id,
        type,
        colour: colours.value.symmetry,
        note: undefined,
        labels: [] as number[],
        feature: '',
      })),
    },
  ]
    .filter(({ rows }) => rows.length > 0)
    .map(({ rows, ...list }) => {
      const found = rows.filter(({ id, type, feature }) =>
        passes(filter.value, `${id} ${type} ${feature} ${headlines.value.get(id) ?? ''}`),
      );
      return {
        ...list,
        count: rows.length,
        found,
        groups: Map.groupBy(
          found.toSorted((a, b) => restLast(a.feature, b.feature)),
          ({ feature }) => feature,
        ),
      };
    }),
);

function selectAll(kind: 'primitive' | 'symmetry', rows: { id: string }[]): void {
  selection.value = rows.map(({ id }) => ({ kind, id }));
}
</script>

<template>
  <PanelSection v-for="{ title, kind, count, found, groups } in lists" :key="kind" :title :count>
    <template v-if="filter && found.length > 0" #actions>
      <button class="link" @click="selectAll(kind, found)">Select these {{ found.length }}</button>
    </template>
    <FilterField
      v-if="kind === 'primitive' && (isLong || filter)"
      v-model="filter"
      label="Filter the model"
    />
    <div :class="{ capped: crowded }">
      <ListGroup
        v-for="[feature, rows] in groups"
        :key="feature"
        :title="groups.size > 1 ? feature : ''"
        :count="rows.length"
        :wanted="!!filter || rows.some(({ labels }) => labels.some((label) => picked.has(label)))"
      >
        <template #action><button @click="selectAll(kind, rows)">Select all</button></template>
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
      </ListGroup>
    </div>
  </PanelSection>
</template>

<style scoped>
.link {
  color: var(--accent);
  font-weight: 500;
}
.capped {
  max-height: 36vh;
  overflow-y: auto;
}
</style>
