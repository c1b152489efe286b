<script setup lang="ts">
import { computed } from 'vue';
import PanelSection from '../../controls/PanelSection.vue';
import { analysis, groups, symmetries } from './browsing.ts';
import type { Entry } from './entries.ts';
import EntryList from './EntryList.vue';

/** What the lists share in the smallest window, and what each may keep of it. */
const ROWS = 15;
const FAIR_ROWS = 5;

const lists = computed(() => {
  const thatAre = (global: boolean): Entry[] =>
    symmetries.value.filter(({ symmetry }) => symmetry?.global === global);
  const all = [
    { title: 'Global symmetries', entries: thatAre(true) },
    { title: 'Partial symmetries', entries: thatAre(false) },
    { title: 'Congruent groups', entries: groups.value },
  ];
  const short = all.filter(({ entries }) => entries.length <= FAIR_ROWS);
  const left = short.reduce((rest, { entries }) => rest - Math.max(1, entries.length), ROWS);
  const rows = Math.max(FAIR_ROWS, Math.floor(left / Math.max(1, all.length - short.length)));
  return all.map((list) => ({ ...list, rows }));
});
</script>

<template>
  <div v-if="analysis" :key="analysis.id">
    <PanelSection
      v-for="{ title, entries, rows } in lists"
      :key="title"
      :title
      :count="entries.length"
    >
      <EntryList :entries :rows empty="None at this tolerance." />
    </PanelSection>
  </div>
</template>
