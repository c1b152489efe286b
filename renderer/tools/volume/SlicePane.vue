<script setup lang="ts">
import { FileQuestionMark } from '@lucide/vue';
import { computed, ref } from 'vue';
import { fileTypes } from '../../../shared/api.ts';
import AppButton from '../../controls/AppButton.vue';
import ChoiceBar from '../../controls/ChoiceBar.vue';
import { idle, perform } from '../../state/application.ts';
import { cloud } from '../../state/scene.ts';
import { paintPoints, type FlatFrame } from '../../viewport/flat-frame.ts';
import FlatView from '../../viewport/FlatView.vue';
import SidePane from '../../viewport/SidePane.vue';
import { chooseFilesToOpen } from '../files/choose.ts';
import CropFrame from './CropFrame.vue';
import { draft, fault, greyRange, threshold, volume } from './settings.ts';
import { slice, sliceAcross, wanted } from './shown-slice.ts';
import { axesAcross, layoutOf, shade, surfaceIn } from './slice.ts';

/** Both stand out on black and on white, in either theme. */
const SURFACE_COLOUR = '#ffb020';
const MATERIAL_COLOUR = [40, 130, 255];

const choices = { x: { title: 'X' }, y: { title: 'Y' }, z: { title: 'Z' } };
const names = ['x', 'y', 'z'] as const;
const across = computed({
  get: () => names[wanted.value.axis],
  set: (name) => sliceAcross(names.indexOf(name)),
});
const last = computed(() => (volume.value?.size[wanted.value.axis] ?? 1) - 1);
const index = computed({
  get: () => wanted.value.index,
  set: (value) => (wanted.value = { ...wanted.value, index: value }),
});

const showsSurface = ref(true);
/** Until the surface follows a new threshold, the slice shows what that would take for material. */
const tinted = computed(() => draft.iso !== volume.value?.options.iso);

const sides = computed(() => axesAcross((slice.value ?? wanted.value).axis));
const bounds = computed(() => {
  const { size = [1, 1, 1], voxel = [1, 1, 1] } = volume.value ?? {};
  return [0, 1].map((end) => sides.value.map((axis) => (end * size[axis] - 0.5) * voxel[axis]));
});

const picture = computed(() => {
  if (!slice.value || !volume.value) return undefined;
  const { step, pixels } = layoutOf(volume.value, slice.value.axis);
  const [width, height] = pixels;
  if (width * height !== slice.value.values.length) return undefined;
  const tint = tinted.value ? { threshold: threshold.value, colour: MATERIAL_COLOUR } : undefined;
  const image = new OffscreenCanvas(width, height);
  const data = new ImageData(shade(slice.value.values, greyRange.value, tint), width);
  image.getContext('2d', { willReadFrequently: true })?.putImageData(data, 0, 0);
  return { image, pitch: sides.value.map((axis) => step * volume.value!.voxel[axis]) };
});

const surface = computed(() =>
  showsSurface.value && cloud.value && volume.value && slice.value
    ? surfaceIn(cloud.value, volume.value, slice.value)
    : [],
);

function paint(context: CanvasRenderingContext2D, frame: FlatFrame): void {
  if (!picture.value) return;
  const { image, pitch } = picture.value;
  context.save();
  context.transform(frame.scale * pitch[0], 0, 0, -frame.scale * pitch[1], frame.left, frame.top);
  context.drawImage(image, -0.5, -0.5);
  context.restore();
  context.fillStyle = SURFACE_COLOUR;
  paintPoints(context, frame, surface.value, Math.min(4, 1.3 + 0.15 * frame.scale * pitch[0]));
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
  <SidePane title="Slice">
    <template v-if="!fault" #header>
      <ChoiceBar v-if="volume?.size[2] !== 1" v-model="across" label="Slice across" :choices />
      <span class="grow" />
      <span v-if="tinted" class="key row muted">
        <i :style="{ background: `rgb(${MATERIAL_COLOUR})` }" />Above the threshold
      </span>
      <label class="key row">
        <input v-model="showsSurface" type="checkbox" />Surface
        <i :style="{ background: SURFACE_COLOUR }" />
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
    <FlatView
      v-else
      v-slot="{ frame }"
      label="The slice. Drag to pan, scroll to zoom."
      :busy="!picture"
      :axes="sides.map((axis) => names[axis])"
      :bounds
      :paint
    >
      <CropFrame v-if="slice" :frame :place="slice" />
      <p v-else class="waiting muted">Reading the volume…</p>
    </FlatView>
    <template v-if="!fault && last > 0" #footer>
      <input
        v-model.number="index"
        class="grow"
        type="range"
        min="0"
        :max="last"
        aria-label="Slice number"
      />
      <span class="count number"
        >{{ index }} <span class="muted">of 0–{{ last }}</span></span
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
.count {
  min-width: 92px;
  text-align: right;
}
.waiting {
  position: absolute;
  inset: 45% 0 auto;
  text-align: center;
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
