<script setup lang="ts">
import { Slice } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { distance, norm, normalize } from '../../../shared/vector.ts';
import AppButton from '../../controls/AppButton.vue';
import ChoiceBar from '../../controls/ChoiceBar.vue';
import NumberField from '../../controls/NumberField.vue';
import NumberRow from '../../controls/NumberRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import WarningList from '../../controls/WarningList.vue';
import { idle } from '../../state/application.ts';
import { runCommand } from '../../state/commands.ts';
import { unit } from '../../state/preferences.ts';
import { MILLIMETRES } from '../../controls/quantity.ts';
import { changed } from '../volume/settings.ts';
import { canCreate, choose, opened, placed, preset, preview, slideTo, turnTo } from './cutting.ts';
import { describeSweep } from './wording.ts';

const choices = {
  x: { title: 'X', hint: 'Across the X axis' },
  y: { title: 'Y', hint: 'Across the Y axis' },
  z: { title: 'Z', hint: 'Across the Z axis' },
  free: { title: 'View', hint: 'Across the present line of sight' },
  auto: { title: 'Auto', hint: 'Find the direction of extrusion, or the axis of revolution' },
};
const rounded = (value: number): number => Number(value.toFixed(4)) + 0;

const position = computed({
  get: () => rounded(placed.value.level / MILLIMETRES[unit.value]),
  set: (value) => slideTo(value * MILLIMETRES[unit.value]),
});

/** As typed, so that 1, 1, 0 is not rescaled under the user's hands. */
const direction = ref([0, 0, 1]);
watch(
  () => placed.value.normal,
  (normal) => {
    if (distance(normal, normalize(direction.value)) > 0) direction.value = normal.map(rounded);
  },
  { immediate: true },
);

function setDirection(value: number, axis: number): void {
  direction.value = direction.value.with(axis, value);
  if (norm(direction.value) > 0) turnTo(direction.value);
}
</script>

<template>
  <PanelSection title="Section plane">
    <fieldset class="stack inset" :disabled="!idle">
      <ChoiceBar :model-value="preset" label="Plane" :choices @update:model-value="choose" />
      <p v-if="preset === 'auto'">
        {{ describeSweep(preview?.sweep, unit) }}.
        <span class="muted">The points of all its walls are gathered into one profile.</span>
      </p>
      <p v-else class="muted">Drag the arrow, or type a position.</p>
      <NumberField v-model="position" label="Position" :unit />
      <NumberRow label="Normal" :values="direction" @set="setDirection" />
      <label class="row"><input v-model="opened" type="checkbox" />Hide the near side</label>
      <AppButton
        look="primary"
        :icon="Slice"
        :disabled="!canCreate"
        @click="runCommand('createSection')"
      >
        Create section
      </AppButton>
    </fieldset>
    <WarningList
      v-if="changed"
      :warnings="['The changes in the Scan step count only after Update surface.']"
    />
    <WarningList :warnings="preview?.warnings ?? []" />
  </PanelSection>
</template>

<style scoped>
fieldset > .button {
  margin-top: var(--space-1);
}
</style>
