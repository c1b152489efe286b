<script setup lang="ts">
import { computed, ref } from 'vue';
import { standingOf } from '../../../shared/proposals.ts';
import AppButton from '../../controls/AppButton.vue';
import ChoiceBar from '../../controls/ChoiceBar.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { unit } from '../../state/preferences.ts';
import { formatLength } from '../../controls/quantity.ts';
import { result } from '../../state/scene.ts';
import { segments } from '../../state/segments.ts';
import ProposalRow from './ProposalRow.vue';

const PAGE_ROWS = 50;
const groups = {
  accepted: ['Accepted', 'In the model', 'No proposal is in the model.'],
  rejected: ['Rejected', 'Left out of the model', 'Nothing was rejected.'],
  suggested: ['Round', 'Round values that the scan allows', 'No round value is left to suggest.'],
};
type Group = keyof typeof groups;
const group = ref<Group>('accepted');
const most = ref(PAGE_ROWS);

const rows = computed(() => {
  const model = result.value;
  const labels = new Set(segments.value.map(({ label }) => label));
  const all = (model?.findings?.proposals ?? []).map((proposal, index) => ({
    proposal,
    index,
    standing: standingOf(model!, proposal, labels),
  }));
  // What was accepted and has since gone with its primitives is of no more interest.
  const relevant = all.filter(
    ({ proposal, standing }) => standing !== 'outdated' || proposal.state === 'rejected',
  );
  return Map.groupBy(relevant, ({ proposal, standing }): Group => {
    if (standing === 'held') return 'accepted';
    return proposal.kind === 'value' ? 'suggested' : 'rejected';
  });
});
const listed = computed(() => rows.value.get(group.value) ?? []);
const choices = computed(() => {
  const choice = (name: Group): { title: string; hint: string } => ({
    title: `${groups[name][0]} ${rows.value.get(name)?.length ?? 0}`,
    hint: groups[name][1],
  });
  return {
    accepted: choice('accepted'),
    rejected: choice('rejected'),
    suggested: choice('suggested'),
  };
});
</script>

<template>
  <PanelSection v-if="result?.findings" title="Proposals">
    <template #actions>
      <span class="noise muted number"
        >Noise {{ formatLength(result.findings.noise, unit, 2) }}</span
      >
    </template>
    <div class="inset"><ChoiceBar v-model="group" label="Proposals to list" :choices /></div>
    <ul>
      <ProposalRow v-for="row in listed.slice(0, most)" :key="row.index" v-bind="row" />
    </ul>
    <p v-if="listed.length === 0" class="inset muted">{{ groups[group][2] }}</p>
    <div v-if="listed.length > most" class="inset">
      <AppButton @click="most += PAGE_ROWS">Show more</AppButton>
    </div>
  </PanelSection>
</template>

<style scoped>
.noise,
.choices {
  font-size: var(--text-small);
}
</style>
