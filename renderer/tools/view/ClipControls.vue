<script setup lang="ts">
import { ArrowLeftRight, X } from '@lucide/vue';
import { computed } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import ChoiceBar from '../../controls/ChoiceBar.vue';
import { chosenClip } from '../../viewport/clipping.ts';
import PlaneHandle from '../../viewport/PlaneHandle.vue';
import { clipAcross, flipClip } from './clip.ts';

const choices = {
  x: { title: 'X' },
  y: { title: 'Y' },
  z: { title: 'Z' },
  view: { title: 'View', hint: 'Across the present line of sight' },
};
const across = computed({
  get: () =>
    (['x', 'y', 'z'] as const).find((_, axis) => Math.abs(chosenClip.value!.normal[axis]) === 1) ??
    'view',
  set: clipAcross,
});
</script>

<template>
  <template v-if="chosenClip">
    <PlaneHandle
      :plane="chosenClip"
      label="Clipping plane"
      @slide="(level) => (chosenClip &&= { ...chosenClip, level })"
    />
    <div class="clip floating row" role="toolbar" aria-label="Clipping">
      <span class="muted">Clip</span>
      <ChoiceBar
        v-model="across"
        label="Clip across"
        :choices
        @click="across === 'view' && clipAcross('view')"
      />
      <AppButton
        look="quiet"
        :icon="ArrowLeftRight"
        aria-label="Keep the other side"
        title="Keep the other side"
        @click="flipClip"
      />
      <AppButton
        look="quiet"
        :icon="X"
        aria-label="Stop clipping"
        title="Stop clipping"
        @click="chosenClip = undefined"
      />
    </div>
  </template>
</template>

<style scoped>
.clip {
  position: absolute;
  top: 48px;
  right: var(--space-2);
  gap: 2px;
  padding: 2px 2px 2px var(--space-3);
}
span {
  margin-right: 6px;
}
</style>
