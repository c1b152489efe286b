<script setup lang="ts">
import { FileQuestionMark } from '@lucide/vue';
import { computed } from 'vue';
import { fileTypes } from '../../../shared/api.ts';
import AppButton from '../../controls/AppButton.vue';
import { formatSignificant } from '../../controls/quantity.ts';
import { idle, perform } from '../../state/application.ts';
import SidePane from '../../viewport/SidePane.vue';
import { chooseFilesToOpen } from '../files/choose.ts';
import { solid } from '../solid/building.ts';
import { layerColours, layers, tinted } from './layers.ts';
import { fault, greyRange, volume } from './settings.ts';
import { chosenGreys, crosshair, greys, mainAxis, slicedAxes, slices } from './shown-slice.ts';
import { axesAcross, layoutOf } from './slice.ts';
import SliceView from './SliceView.vue';

/** The sliders divide the range of grey values into this many steps. */
const STEPS = 200;
const span = computed(() => greyRange.value[1] - greyRange.value[0]);
const sliders = computed(() => [
  { field: 'level' as const, name: 'Level', min: greyRange.value[0] },
  { field: 'width' as const, name: 'Window', min: span.value / STEPS },
]);

const greyAtCrosshair = computed(() => {
  const slice = slices[mainAxis.value];
  if (!slice || !volume.value) return undefined;
  const { step, pixels } = layoutOf(volume.value, slice.axis);
  const [x, y] = axesAcross(slice.axis).map((side) => Math.floor(crosshair.value[side] / step));
  return slice.values[y * pixels[0] + x];
});

function setGreys(field: 'level' | 'width', { target }: Event): void {
  chosenGreys.value = { ...greys.value, [field]: (target as HTMLInputElement).valueAsNumber };
}

async function locate(folder: boolean): Promise<void> {
  const scanId = volume.value!.scanId;
  const [path] = await chooseFilesToOpen({
    title: 'Locate the volume',
    types: fileTypes.scan,
    folder,
  });
  if (path) await perform('locateVolume', { scanId, path });
}
</script>

<template>
  <SidePane title="Slices">
    <template v-if="!fault" #header>
      <span class="grow muted number truncate" title="The grey value at the crosshair">
        <template v-if="greyAtCrosshair !== undefined"
          >Grey {{ formatSignificant(greyAtCrosshair, 3) }}</template
        >
      </span>
      <span v-if="tinted" class="key row muted">
        <i :style="{ background: `rgb(${layerColours.material})` }" />Above the threshold
      </span>
      <label class="key row">
        <input v-model="layers.surface" type="checkbox" />Surface
        <i :style="{ background: `rgb(${layerColours.surface})` }" />
      </label>
      <label v-if="solid?.mesh" class="key row">
        <input v-model="layers.solid" type="checkbox" />Solid
        <i :style="{ background: `rgb(${layerColours.solid})` }" />
      </label>
    </template>
    <div v-if="fault" class="absent stack">
      <FileQuestionMark class="muted" />
      <p class="prose">{{ fault }}</p>
      <p class="muted">
        The project holds the surface, so you can go on with it. Slices, a new surface and exact
        sections need the volume itself.
      </p>
      <div class="row">
        <AppButton :disabled="!idle" @click="locate(false)">Locate the file…</AppButton>
        <AppButton :disabled="!idle" @click="locate(true)">Locate a folder of slices…</AppButton>
      </div>
    </div>
    <div v-else class="views">
      <SliceView v-for="axis in slicedAxes" :key="axis" :axis />
    </div>
    <template v-if="!fault" #footer>
      <label v-for="{ field, name, min } in sliders" :key="field" class="row grow">
        <span class="muted">{{ name }}</span>
        <input
          class="grow"
          type="range"
          :min
          :max="min + span"
          step="any"
          :value="greys[field]"
          :title="formatSignificant(greys[field], 3)"
          @input="setGreys(field, $event)"
        />
      </label>
      <AppButton look="quiet" :disabled="!chosenGreys" @click="chosenGreys = undefined"
        >Reset</AppButton
      >
    </template>
  </SidePane>
</template>

<style scoped>
.key {
  gap: 6px;
  white-space: nowrap;
}
i {
  width: 8px;
  height: 8px;
  border-radius: 2px;
}
.views {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 5fr) minmax(0, 3fr) / 1fr 1fr;
  gap: 1px;
  min-height: 0;
  background: var(--border);
}
.absent {
  flex: 1;
  align-items: center;
  justify-content: center;
  gap: var(--space-3);
  padding: var(--space-6) 48px;
  background: var(--canvas);
  text-align: center;
}
.absent > svg {
  width: 28px;
  height: 28px;
}
</style>
