<script setup lang="ts">
import { CircleCheck, CircleX, TriangleAlert } from '@lucide/vue';
import type { TakenMeasurement } from '../../../shared/measurement.ts';

defineProps<{ taken?: TakenMeasurement }>();
</script>

<template>
  <CircleX v-if="taken?.verdict === 'fail'" class="danger" role="img" aria-label="Fail" />
  <CircleCheck v-else-if="taken?.verdict" class="good" role="img" aria-label="Pass" />
  <TriangleAlert v-else-if="taken?.error" class="warning" role="img" aria-label="Not measured" />
</template>
