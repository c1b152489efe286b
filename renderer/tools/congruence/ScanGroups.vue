<script setup lang="ts">
import { computed } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import WarningList from '../../controls/WarningList.vue';
import { idle } from '../../state/application.ts';
import { result } from '../../state/scene.ts';
import { groupEntries } from '../step/entries.ts';
import LongList from '../step/LongList.vue';
import { congruences, findGroups, isLit, toggleGroup } from './groups.ts';

const typeOf = (label: number): string =>
  result.value?.primitives.find(({ copies }) => copies.some((copy) => copy.label === label))
    ?.type ?? 'freeform';
const entries = computed(() => groupEntries(congruences.value?.groups ?? [], typeOf));
</script>

<template>
  <PanelSection title="Congruent groups" :count="congruences?.groups.length">
    <div v-if="!congruences" class="inset">
      <AppButton :disabled="!idle" @click="findGroups">Find repeated features</AppButton>
    </div>
    <p v-else-if="entries.length === 0" class="inset muted">No feature is repeated.</p>
    <LongList v-slot="{ item }" :items="entries" :rows="8">
      <ListRow
        :name="item.name"
        :note="item.note"
        :icon="item.icon"
        :selected="isLit(item.group)"
        @click="toggleGroup(item.group)"
      >
        {{ item.value }}
      </ListRow>
    </LongList>
    <WarningList :warnings="congruences?.warnings ?? []" />
  </PanelSection>
</template>
