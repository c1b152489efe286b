<script setup lang="ts">
import { computed, useId } from 'vue';
import { DEPTHS } from '../../../shared/limits.ts';
import NumberField from '../../controls/NumberField.vue';
import { unit } from '../../state/preferences.ts';
import { MILLIMETRES } from '../../controls/quantity.ts';
import { result } from '../../state/scene.ts';
import { choice, exportFormats, format, offered } from './choice.ts';

const group = useId();
const depth = computed({
  get: () => choice.depth / MILLIMETRES[unit.value],
  set: (value) => (choice.depth = value * MILLIMETRES[unit.value]),
});
const isDepth = (value: number): boolean =>
  value * MILLIMETRES[unit.value] >= DEPTHS.least && value * MILLIMETRES[unit.value] <= DEPTHS.most;
</script>

<template>
  <div class="stack">
    <p v-if="result?.status !== 'converged'" class="warning">
      This fit did not converge, so its geometry is not to be relied on.
    </p>
    <fieldset aria-label="Format">
      <label v-for="each in exportFormats" :key="each.type.name" class="format row">
        <input
          type="radio"
          :name="group"
          :checked="each === format"
          @change="choice.format = each"
        />
        <span class="grow truncate">{{ each.type.name }}</span>
        <span class="muted">.{{ each.type.extensions[0] }}</span>
      </label>
    </fieldset>
    <label v-if="offered.faces" class="row" title="Each face is trimmed to its own points">
      <input v-model="choice.faces" type="checkbox" />
      Write separate faces, not a solid
    </label>
    <label v-if="offered.complete" class="row" title="Copies that a rotation or mirror implies">
      <input v-model="choice.complete" type="checkbox" />
      Add the copies that were not scanned
    </label>
    <label
      class="row"
      title="Puts the main axis or mirror and the largest plane on the coordinate axes"
    >
      <input v-model="choice.align" type="checkbox" />
      Align the part with the axes
    </label>
    <NumberField v-if="offered.depth" v-model="depth" label="Extrude by" :unit :accepts="isDepth" />
    <label v-if="offered.cut" class="row">
      Cut at
      <input v-model="choice.cut" class="grow" type="text" placeholder="the main axis, or z=12.5" />
    </label>
    <p class="muted">Lengths are written in millimetres.</p>
  </div>
</template>

<style scoped>
fieldset {
  border: 1px solid var(--border);
  border-radius: var(--radius);
  overflow: hidden;
}
.format {
  height: var(--control-height);
  padding: 0 var(--space-3);
}
.format + .format {
  border-top: 1px solid var(--border);
}
.format:has(:checked) {
  background: var(--accent-soft);
}
</style>
