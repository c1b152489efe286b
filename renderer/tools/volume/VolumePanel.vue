<script setup lang="ts">
import { Link, Unlink } from '@lucide/vue';
import { ref, watch } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import NumberField from '../../controls/NumberField.vue';
import NumberRow from '../../controls/NumberRow.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { activeScan } from '../../state/application.ts';
import { runCommand } from '../../state/commands.ts';
import GreyHistogram from './GreyHistogram.vue';
import { canUpdate, changed, cropped, draft, fault, moveFace, revert } from './settings.ts';
import { threshold, volume, wholeBox } from './settings.ts';

const cubes = ref(true);
watch(volume, (now) => (cubes.value = new Set(now?.voxel).size === 1), { immediate: true });

function setVoxel(length: number, axis: number): void {
  draft.voxel = cubes.value ? [length, length, length] : draft.voxel.with(axis, length);
}

const isFirst = (index: number, axis: number): boolean =>
  Number.isInteger(index) && index >= 0 && index <= draft.crop.max[axis];
const isLast = (index: number, axis: number): boolean =>
  Number.isInteger(index) && index >= draft.crop.min[axis] && index <= wholeBox().max[axis];
</script>

<template>
  <PanelSection v-if="volume" title="Volume">
    <template #actions>
      <span class="muted number" :title="volume.path">{{ volume.size.join(' × ') }} voxels</span>
    </template>
    <fieldset class="settings stack" :disabled="!!fault">
      <div class="heading row">
        <h3 class="grow">Voxel size</h3>
        <button
          class="link row"
          :title="cubes ? 'Give each axis its own size' : 'Keep the three sizes equal'"
          :aria-pressed="cubes"
          @click="(cubes = !cubes) && setVoxel(draft.voxel[0], 0)"
        >
          <component :is="cubes ? Link : Unlink" />Cubes
        </button>
      </div>
      <NumberRow
        label="Size, mm"
        :class="{ wanted: volume.unscaled }"
        :values="draft.voxel"
        :accepts="(length) => length > 0"
        @set="setVoxel"
      />

      <div class="heading row">
        <h3 class="grow">Threshold</h3>
        <span v-if="draft.iso === undefined" class="muted">Automatic</span>
        <button v-else class="link" @click="draft.iso = undefined">Back to automatic</button>
      </div>
      <GreyHistogram v-if="!fault" />
      <NumberField
        label="Grey value"
        :model-value="threshold"
        @update:model-value="draft.iso = $event"
      />
      <label class="row">
        <span class="muted grow">Air is</span>
        <select v-model="draft.invert">
          <option v-if="volume.options.invert === undefined" :value="undefined">
            as the file says
          </option>
          <option :value="false">the darker</option>
          <option :value="true">the brighter</option>
        </select>
      </label>

      <div class="heading row">
        <h3 class="grow">Crop box</h3>
        <button v-if="cropped" class="link" @click="draft.crop = wholeBox()">Whole volume</button>
        <span v-else class="muted">Drag its edges in the slice</span>
      </div>
      <NumberRow
        label="From"
        :values="draft.crop.min"
        :accepts="isFirst"
        @set="(index, axis) => moveFace('min', axis, index)"
      />
      <NumberRow
        label="To"
        :values="draft.crop.max"
        :accepts="isLast"
        @set="(index, axis) => moveFace('max', axis, index)"
      />
    </fieldset>
    <div class="actions stack inset">
      <p v-if="changed && activeScan?.model" class="warning">
        A new surface has no model. Undo brings this one back.
      </p>
      <div class="row">
        <AppButton
          class="update"
          look="primary"
          :disabled="!canUpdate"
          @click="runCommand('resurface')"
        >
          Update surface
        </AppButton>
        <AppButton :disabled="!changed" @click="revert">Revert</AppButton>
      </div>
    </div>
  </PanelSection>
</template>

<style scoped>
.settings {
  gap: var(--space-1);
  padding: 0 var(--space-3);
}
.settings:disabled {
  opacity: 0.5;
}
.heading:not(:first-child) {
  margin-top: var(--space-2);
}
.heading > :not(h3) {
  font-size: var(--text-small);
}
h3 {
  font-weight: 500;
}
.link {
  gap: var(--space-1);
  color: var(--accent);
  outline-offset: 2px;
}
.link[aria-pressed='false'] {
  color: var(--text-muted);
}
.link svg {
  width: 13px;
  height: 13px;
}
.wanted :deep(input) {
  border-color: var(--warning);
}
.actions {
  position: sticky;
  bottom: 0;
  margin-top: var(--space-2);
  background: var(--surface);
}
.actions .update {
  flex: 1;
}
</style>
