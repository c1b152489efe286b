<script setup lang="ts">
import AppButton from '../../controls/AppButton.vue';
import ChoiceBar from '../../controls/ChoiceBar.vue';
import OptionalField from '../../controls/OptionalField.vue';
import { MILLIMETRES } from '../../controls/quantity.ts';
import { unit } from '../../state/preferences.ts';
import { cloud } from '../../state/scene.ts';
import { deviationMap } from '../../viewport/display.ts';
import { typesOf } from '../../../shared/geometry.ts';
import { nameOfType } from '../model/wording.ts';
import { actions, instruction, mode, options, setMode, splitting } from './modes.ts';
</script>

<template>
  <section
    v-if="mode && cloud"
    class="options floating row"
    :class="{ aboveLegend: deviationMap }"
    aria-label="Tool options"
  >
    <span v-if="mode === 'grow' || splitting !== undefined" class="number">{{ instruction }}</span>
    <ChoiceBar
      v-else
      v-model="options.action"
      label="What to do with the points"
      :choices="actions"
    />
    <select
      v-if="mode === 'grow' || splitting !== undefined || options.action === 'create'"
      v-model="options.type"
      aria-label="Type of the new primitive"
      title="Type of the new primitive"
    >
      <option :value="undefined">Best type</option>
      <option v-for="type in typesOf(cloud.dimension)" :key="type" :value="type">
        {{ nameOfType(type) }}
      </option>
    </select>
    <OptionalField
      v-if="mode === 'grow' && cloud.dimension === 3"
      v-model="options.tolerance"
      :label="`Within, ${unit}`"
      title="How far a point may lie from the face. Left empty, it follows from the noise"
      placeholder="auto"
      :factor="MILLIMETRES[unit]"
      positive
    />
    <input
      v-if="mode === 'brush'"
      v-model.number="options.brushRadius"
      type="range"
      min="4"
      max="60"
      aria-label="Brush size"
      title="Brush size"
    />
    <label
      v-if="mode !== 'grow' && cloud.dimension === 3"
      class="row"
      title="Also take the points behind the nearest surface"
    >
      <input v-model="options.through" type="checkbox" />Through
    </label>
    <AppButton @click="setMode()">Done</AppButton>
  </section>
</template>

<style scoped>
.options {
  position: absolute;
  right: var(--space-2);
  bottom: var(--space-2);
  padding: 3px;
}
.aboveLegend {
  inset: 50px auto auto var(--space-2);
}
span {
  padding-left: var(--space-2);
}
label {
  gap: var(--space-1);
}
input[type='range'] {
  width: 72px;
}
</style>
