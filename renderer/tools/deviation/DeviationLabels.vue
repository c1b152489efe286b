<script setup lang="ts">
import { X } from '@lucide/vue';
import { deviationMap } from '../../viewport/display.ts';
import PartLabel from '../../viewport/PartLabel.vue';
import { deviationAt, pins, pointed, unpin } from './pins.ts';
</script>

<template>
  <div v-if="deviationMap" role="group" aria-label="Deviation labels">
    <PartLabel v-for="pin in pins" :key="pin.index" :point="pin.position">
      {{ deviationAt(pin) }}
      <button class="muted" aria-label="Remove the label" @click="unpin(pin)"><X /></button>
    </PartLabel>
    <PartLabel
      v-if="pointed && !pins.some(({ index }) => index === pointed?.index)"
      class="pointed"
      role="tooltip"
      :point="pointed.position"
      :offset="[16, 16]"
    >
      {{ deviationAt(pointed) }}
    </PartLabel>
  </div>
</template>

<style scoped>
.pointed {
  pointer-events: none;
}
</style>
