<script setup lang="ts">
import { computed } from 'vue';
import PanelSection from '../../controls/PanelSection.vue';
import { groups, pickedFace, shape, symmetries } from './browsing.ts';
import EntryList from './EntryList.vue';
import FactList from './FactList.vue';
import { faceFacts } from './facts.ts';

const holds = (faces: number[] = []): boolean => faces.includes(pickedFace.value ?? -1);

const lists = computed(() =>
  Object.entries({
    'Symmetric under': symmetries.value.filter(({ symmetry }) => holds(symmetry?.faces)),
    'But for an edge, under': symmetries.value.filter(({ symmetry }) =>
      holds(symmetry?.facesButForAnEdge),
    ),
    'A member of': groups.value.filter(({ group }) => group?.members.some(holds)),
  }).filter(([, entries]) => entries.length > 0),
);
</script>

<template>
  <PanelSection v-if="shape && pickedFace !== undefined" :title="`Face ${pickedFace}`">
    <FactList :facts="faceFacts(shape.faces[pickedFace])" />
    <template v-for="[title, entries] in lists" :key="title">
      <h3 class="inset">
        {{ title }} <span class="muted">{{ entries.length }}</span>
      </h3>
      <EntryList :entries :rows="3" empty="" />
    </template>
    <p v-if="lists.length === 0" class="inset muted">It is in no symmetry and no group.</p>
  </PanelSection>
</template>

<style scoped>
h3 {
  margin-top: var(--space-1);
  font-size: var(--text-small);
}
h3 span {
  margin-left: var(--space-1);
  font-weight: 400;
}
</style>
