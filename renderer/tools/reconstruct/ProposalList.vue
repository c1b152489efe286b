<script setup lang="ts">
import { computed, ref } from 'vue';
import { standingOf } from '../../../shared/proposals.ts';
import AppButton from '../../controls/AppButton.vue';
import ChoiceBar from '../../controls/ChoiceBar.vue';
import FilterField from '../../controls/FilterField.vue';
import { LONG_LIST, passes } from '../../controls/filtering.ts';
import ListGroup from '../../controls/ListGroup.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { canEdit, edit } from '../../state/editing.ts';
import { unit } from '../../state/preferences.ts';
import { formatLength } from '../../controls/quantity.ts';
import { result } from '../../state/scene.ts';
import { segments } from '../../state/segments.ts';
import { featureOf, restLast } from '../model/features.ts';
import ProposalRow from './ProposalRow.vue';

const PAGE_ROWS = 50;
const groups = {
  accepted: ['Accepted', 'In the model', 'No proposal is in the model.'],
  doubtful: [
    'Check',
    'In the model, though the scan is farther from them than its noise explains',
    'Nothing is in doubt.',
  ],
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
    const { deviation, allowed } = proposal.evidence;
    if (standing === 'held')
      return deviation > allowed && !proposal.stale ? 'doubtful' : 'accepted';
    return proposal.kind === 'value' ? 'suggested' : 'rejected';
  });
});
const filter = ref('');
const isLong = computed(() => (rows.value.get(group.value)?.length ?? 0) > LONG_LIST);
const listed = computed(() =>
  (rows.value.get(group.value) ?? []).filter(({ proposal }) =>
    passes(filter.value, proposal.description),
  ),
);
const byFeature = computed(() => {
  const owners = new Map(segments.value.map(({ label, primitive = '' }) => [label, primitive]));
  return Map.groupBy(listed.value, ({ proposal: { kind, labels } }) => {
    if (!isLong.value || filter.value) return '';
    if (kind === 'symmetry') return 'Symmetries';
    return featureOf.value.get(owners.get(labels[0]) ?? '') ?? 'Others';
  });
});

const accepts = computed(() => group.value === 'rejected' || group.value === 'suggested');
const verb = computed(() => (accepts.value ? 'Accept' : 'Reject'));

function reviewAll(some: typeof listed.value): void {
  const proposal = some.flatMap(({ index, standing }) => (standing === 'outdated' ? [] : index));
  if (proposal.length > 0) void edit({ kind: 'review', proposal, accept: accepts.value });
}

const choices = computed(() => {
  const choice = (name: Group): { title: string; hint: string } => ({
    title: `${groups[name][0]} ${rows.value.get(name)?.length ?? 0}`,
    hint: groups[name][1],
  });
  return {
    accepted: choice('accepted'),
    ...((rows.value.has('doubtful') || group.value === 'doubtful') && {
      doubtful: choice('doubtful'),
    }),
    rejected: choice('rejected'),
    suggested: choice('suggested'),
  } as Record<Group, ReturnType<typeof choice>>;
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
    <FilterField v-if="isLong || filter" v-model="filter" label="Filter the proposals" />
    <div v-if="filter && listed.length > 1" class="stack inset">
      <AppButton :disabled="!canEdit" @click="reviewAll(listed)"
        >{{ verb }} these {{ listed.length }}</AppButton
      >
    </div>
    <ListGroup
      v-for="[title, some] in [...byFeature].sort(([a], [b]) => restLast(a, b))"
      :key="title"
      :title="byFeature.size > 1 ? title : ''"
      :count="some.length"
    >
      <template #action>
        <button :disabled="!canEdit" @click="reviewAll(some)">{{ verb }} all</button>
      </template>
      <ul>
        <ProposalRow v-for="row in some.slice(0, most)" :key="row.index" v-bind="row" />
      </ul>
      <div v-if="some.length > most" class="inset">
        <AppButton @click="most += PAGE_ROWS">Show more</AppButton>
      </div>
    </ListGroup>
    <p v-if="listed.length === 0" class="inset muted">
      {{ filter ? 'None matches the filter.' : groups[group][2] }}
    </p>
  </PanelSection>
</template>

<style scoped>
.choices :deep(button) {
  padding: 0 var(--space-1);
}
.noise,
.choices {
  font-size: var(--text-small);
}
</style>
