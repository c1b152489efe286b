<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { ConstraintType, ModelConstraint } from '../../../shared/model.ts';
import AppButton from '../../controls/AppButton.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { runCommand } from '../../state/commands.ts';
import { canEdit, edit } from '../../state/editing.ts';
import { model } from '../../state/scene.ts';
import { keyOf, selection } from '../../state/selection.ts';
import { typeIcons } from '../model/icons.ts';
import { nameOfType } from '../model/wording.ts';
import DimensionField from './DimensionField.vue';
import { offers, type Offer } from './offers.ts';

const hints: Partial<Record<ConstraintType, string>> = {
  equalDepth:
    'Of three: the first two are equally far from the third. Of four: the first is as far from the second as the third is from the fourth.',
};

const relations = computed(() => offers.value.filter(({ value }) => value === undefined));
const selected = computed(() => {
  const [item, other] = selection.value;
  return item?.kind === 'constraint' && !other ? model.value?.constraints[item.index] : undefined;
});

function nameOf({ type, of }: ModelConstraint): string {
  return type === 'distance' && of.length === 1 ? 'Pitch' : nameOfType(type);
}

function toggle({ constraints, held }: Offer): void {
  void edit({ kind: held ? 'delete' : 'constrain', constraints }, []);
}

function fix({ type, of }: ModelConstraint, value: number): void {
  void edit({ kind: 'constrain', constraints: [{ type, of, value }] });
}
</script>

<template>
  <PanelSection v-if="offers.length > 0 || selected" title="Constrain">
    <div :key="selection.map(keyOf).join()" class="offers inset">
      <div v-if="relations.length > 0" class="buttons">
        <AppButton
          v-for="offer in relations"
          :key="offer.type"
          :icon="typeIcons[offer.type]"
          :disabled="!canEdit"
          :aria-pressed="offer.held"
          :title="
            offer.held ? 'The model has this constraint. Click to remove it.' : hints[offer.type]
          "
          @click="toggle(offer)"
        >
          {{ nameOfType(offer.type) }}
          <span v-if="offer.constraints.length > 1" class="muted"
            >×{{ offer.constraints.length }}</span
          >
        </AppButton>
      </div>
      <template v-for="{ type, value, held, constraints: [constraint] } in offers" :key="type">
        <DimensionField
          v-if="value !== undefined"
          :type
          :value
          :held
          :name="nameOf(constraint)"
          @fix="fix(constraint, $event)"
        />
      </template>
      <template v-if="selected">
        <DimensionField
          v-if="selected.value !== undefined"
          :type="selected.type"
          :value="selected.value"
          :name="nameOf(selected)"
          held
          @fix="fix(selected, $event)"
        />
        <AppButton :icon="Trash2" :disabled="!canEdit" @click="runCommand('delete')">
          Remove constraint
        </AppButton>
      </template>
    </div>
  </PanelSection>
</template>

<style scoped>
.offers,
.buttons {
  display: grid;
  gap: var(--space-1);
}
.offers {
  padding-top: 0;
}
.buttons {
  grid-template-columns: 1fr 1fr;
}
.buttons .button {
  justify-content: flex-start;
}
</style>
