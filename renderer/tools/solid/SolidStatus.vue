<script setup lang="ts">
import { CircleAlert, CircleCheck, TriangleAlert } from '@lucide/vue';
import BusyIcon from '../../controls/BusyIcon.vue';
import { isSound, solid, solidState } from './building.ts';
</script>

<template>
  <p v-if="solidState" class="row" aria-live="polite">
    <template v-if="solidState.status === 'building'"><BusyIcon />Building the solid…</template>
    <template v-else-if="solidState.status === 'failed'">
      <CircleAlert class="danger" />The solid could not be built
    </template>
    <template v-else>
      <CircleCheck v-if="isSound" class="good" />
      <TriangleAlert v-else class="warning" aria-label="Warning" />
      {{ solid?.contents?.description ?? 'Separate faces, not a solid' }}
    </template>
  </p>
</template>
