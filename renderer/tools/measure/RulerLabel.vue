<script setup lang="ts">
import { computed } from 'vue';
import { mean, norm, subtract } from '../../../shared/vector.ts';
import { formatLength, formatSignificant, MILLIMETRES } from '../../controls/quantity.ts';
import { unit } from '../../state/preferences.ts';
import { cloud } from '../../state/scene.ts';
import PartLabel from '../../viewport/PartLabel.vue';
import { ends } from './ruler.ts';

const span = computed(() =>
  ends.value.length === 2 ? subtract(ends.value[1], ends.value[0]) : undefined,
);
const parts = computed(() =>
  span.value
    ?.slice(0, cloud.value?.dimension)
    .map(
      (part, axis) =>
        `Δ${'xyz'[axis]} ${formatSignificant(Math.abs(part) / MILLIMETRES[unit.value], 3)}`,
    )
    .join('  '),
);
</script>

<template>
  <PartLabel
    v-if="span"
    class="ruler"
    role="note"
    aria-label="Distance between the points"
    :point="mean(ends)"
  >
    {{ formatLength(norm(span), unit) }} <span class="muted">{{ parts }}</span>
  </PartLabel>
</template>

<style scoped>
.ruler {
  pointer-events: none;
}
span {
  white-space: pre;
}
</style>
