<script setup lang="ts">
import { computed } from 'vue';
import { passes } from '../../controls/filtering.ts';
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { stateOf } from '../../state/conflict.ts';
import { unit } from '../../state/preferences.ts';
import { model } from '../../state/scene.ts';
import { isSelected, select } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';
import { filter } from './features.ts';
import { typeIcons } from './icons.ts';
import { constraintStates, nameOfConstraint, operandsOf } from './wording.ts';

const rows = computed(() =>
  (model.value?.constraints ?? [])
    .map((constraint, index) => ({ constraint, index, state: stateOf(index) }))
    .filter(({ constraint, state = '' }) =>
      passes(
        filter.value,
        `${nameOfConstraint(constraint, unit.value)} ${operandsOf(constraint)} ${state}`,
      ),
    ),
);
</script>

<template>
  <PanelSection
    v-if="model?.constraints.length"
    title="Constraints"
    :count="model.constraints.length"
  >
    <ListRow
      v-for="{ constraint, index, state } in rows"
      :key="index"
      :name="nameOfConstraint(constraint, unit)"
      :note="operandsOf(constraint)"
      :icon="typeIcons[constraint.type]"
      :class="{ danger: state === 'conflict' }"
      :selected="isSelected({ kind: 'constraint', index })"
      @click="select({ kind: 'constraint', index }, $event)"
      @dblclick="frameSelection"
    >
      <span v-if="state" :class="constraintStates[state].tone">{{ state }}</span>
    </ListRow>
  </PanelSection>
</template>
