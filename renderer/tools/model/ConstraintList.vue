<script setup lang="ts">
import ListRow from '../../controls/ListRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { unit } from '../../state/preferences.ts';
import { model, result } from '../../state/scene.ts';
import { isSelected, select } from '../../state/selection.ts';
import { frameSelection } from '../../viewport/camera.ts';
import { typeIcons } from './icons.ts';
import { constraintStates, nameOfConstraint, operandsOf } from './wording.ts';
</script>

<template>
  <PanelSection
    v-if="model?.constraints.length"
    title="Constraints"
    :count="model.constraints.length"
  >
    <ListRow
      v-for="(constraint, index) in model.constraints"
      :key="index"
      :name="nameOfConstraint(constraint, unit)"
      :note="operandsOf(constraint)"
      :icon="typeIcons[constraint.type]"
      :class="{ danger: result?.constraints[index].state === 'conflict' }"
      :selected="isSelected({ kind: 'constraint', index })"
      @click="select({ kind: 'constraint', index }, $event)"
      @dblclick="frameSelection"
    >
      <span v-if="result" :class="constraintStates[result.constraints[index].state].tone">{{
        result.constraints[index].state
      }}</span>
    </ListRow>
  </PanelSection>
</template>
