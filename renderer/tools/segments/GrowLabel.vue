<script setup lang="ts">
import { formatCount, formatLength } from '../../controls/quantity.ts';
import { unit } from '../../state/preferences.ts';
import PartLabel from '../../viewport/PartLabel.vue';
import { nameOfType } from '../model/wording.ts';
import { preview } from './grow-preview.ts';
</script>

<template>
  <PartLabel v-if="preview" class="preview" role="tooltip" :point="preview.point">
    <template v-if="preview.face">
      {{ nameOfType(preview.face.type) }}
      <span class="muted">
        {{ formatCount(preview.face.points, 'point') }}, RMS
        {{ formatLength(preview.face.rms, unit, 2) }}
      </span>
    </template>
    <template v-else>No primitive fits here</template>
  </PartLabel>
</template>

<style scoped>
.preview {
  pointer-events: none;
}
</style>
