<script setup lang="ts">
import { ChevronDown, ChevronRight, LocateFixed } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Gap } from '../../../shared/operations.ts';
import ListRow from '../../controls/ListRow.vue';
import { formatCount, formatLength } from '../../controls/quantity.ts';
import { toCss } from '../../drawing/palette.ts';
import { unit } from '../../state/preferences.ts';
import { segments } from '../../state/segments.ts';
import { flyTo } from '../../viewport/fly.ts';
import { gapKinds } from './legend.ts';

/** The gaps of one kind. A click on its row unfolds them, and flies to the widest. */
const { kind, gaps } = defineProps<{ kind: Gap['kind']; gaps: Gap[] }>();

const MOST_ROWS = 200;
const unfolded = ref(false);
const widestFirst = computed(() => gaps.toSorted((a, b) => b.size - a.size).slice(0, MOST_ROWS));
const meaning = computed(() => gapKinds[kind]);

function facesAt({ labels }: Gap): string {
  const owners = segments.value.filter(({ label }) => labels.includes(label));
  return [...new Set(owners.flatMap(({ primitive }) => primitive ?? []))].join(', ');
}

function toggle(): void {
  unfolded.value = gaps.length > 1 && !unfolded.value;
  const [{ point, size }] = widestFirst.value;
  if (unfolded.value || gaps.length === 1) flyTo(point, size);
}
</script>

<template>
  <ListRow
    :name="formatCount(gaps.length, meaning.name)"
    :icon="gaps.length === 1 ? LocateFixed : unfolded ? ChevronDown : ChevronRight"
    :title="meaning.hint"
    :aria-expanded="gaps.length > 1 ? unfolded : undefined"
    @click="toggle"
  >
    up to {{ formatLength(widestFirst[0].size, unit, 2) }}
    <span class="swatch" :style="{ background: toCss(meaning.colour) }" />
  </ListRow>
  <div v-if="unfolded" class="places" role="group" :aria-label="`${meaning.name}s`">
    <ListRow
      v-for="(gap, index) in widestFirst"
      :key="index"
      :name="facesAt(gap) || 'At no face'"
      :icon="LocateFixed"
      @click="flyTo(gap.point, gap.size)"
    >
      {{ formatLength(gap.size, unit, 2) }}
    </ListRow>
  </div>
</template>

<style scoped>
.swatch {
  width: 9px;
  height: 9px;
  border-radius: 50%;
}
.places {
  max-height: calc(5.5 * var(--row-height));
  padding-left: var(--space-3);
  overflow-y: auto;
}
</style>
