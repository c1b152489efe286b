<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { limits } from '../../../shared/limits.ts';
import AppButton from '../../controls/AppButton.vue';
import NumberField from '../../controls/NumberField.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { runCommand } from '../../state/commands.ts';
import { canEdit, edit } from '../../state/editing.ts';
import { model } from '../../state/scene.ts';
import { selection } from '../../state/selection.ts';

const selected = computed(() => {
  const [item, other] = selection.value;
  if (item?.kind !== 'symmetry' || other) return undefined;
  return model.value?.symmetries.find(({ id }) => id === item.id);
});
const isOrder = (value: number): boolean =>
  Number.isInteger(value) && value >= 2 && value <= limits.rotationOrder;
</script>

<template>
  <PanelSection v-if="selected" title="Symmetry">
    <div class="stack inset">
      <NumberField
        v-if="selected.order"
        label="Copies in a full turn"
        :model-value="selected.order"
        :accepts="isOrder"
        @update:model-value="edit({ kind: 'order', id: selected.id, order: $event })"
      />
      <AppButton
        :icon="Trash2"
        :disabled="!canEdit"
        title="Its copies stay, each as a primitive of its own"
        @click="runCommand('delete')"
        >Remove symmetry</AppButton
      >
    </div>
  </PanelSection>
</template>
