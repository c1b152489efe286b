<script setup lang="ts">
import { computed } from 'vue';
import NumberField from '../../controls/NumberField.vue';
import { unit } from '../../state/preferences.ts';
import { formatSignificant, MILLIMETRES } from '../../controls/quantity.ts';
import { deviationMap } from '../../viewport/display.ts';
import { deviationRamp, toCss } from '../../drawing/palette.ts';
import { fromNominal, range } from './range.ts';

const BINS = 41;
const gradient = `linear-gradient(to right, ${deviationRamp.map(toCss).join()})`;

const shownRange = computed({
  get: () => Number((range.value / MILLIMETRES[unit.value]).toPrecision(4)),
  set: (value) => (range.value = value * MILLIMETRES[unit.value]),
});

/** Heights from 0 to 1. The end bins also hold whatever lies beyond the range. */
const histogram = computed(() => {
  const counts = new Array<number>(BINS).fill(0);
  const { values = [], range = 1 } = deviationMap.value ?? {};
  for (const value of values) {
    const bin = Math.floor((0.5 + (0.5 * value) / range) * BINS);
    if (!Number.isNaN(bin)) counts[Math.min(BINS - 1, Math.max(0, bin))]++;
  }
  const most = Math.max(1, ...counts);
  return counts.map((count) => count / most);
});
</script>

<template>
  <section v-if="deviationMap" class="legend floating number" aria-label="Deviation legend">
    <NumberField v-model="shownRange" label="Deviation ±" :unit :accepts="(value) => value > 0" />
    <svg :viewBox="`0 0 ${BINS} 1`" preserveAspectRatio="none" role="img" aria-label="Histogram">
      <rect
        v-for="(height, bin) in histogram"
        :key="bin"
        :x="bin + 0.1"
        :y="1 - height"
        width="0.8"
        :height
      />
    </svg>
    <div class="ramp" :style="{ background: gradient }" />
    <div class="ticks">
      <span>{{ formatSignificant(-shownRange, 3) }}</span>
      <span>0</span>
      <span>+{{ formatSignificant(shownRange, 3) }}</span>
    </div>
    <p>From the {{ fromNominal ? 'nominal' : 'fitted model' }}</p>
    <p v-if="fromNominal">Red is more material</p>
  </section>
</template>

<style scoped>
.legend {
  position: absolute;
  right: var(--space-2);
  bottom: var(--space-2);
  width: 216px;
  padding: var(--space-2) var(--space-3);
  font-size: var(--text-small);
}
svg {
  display: block;
  width: 100%;
  height: 30px;
  margin: var(--space-2) 0 2px;
  fill: var(--border-strong);
}
.ramp {
  height: 9px;
  border-radius: 2px;
}
p {
  margin: 2px 0 0;
  text-align: center;
}
.ticks {
  display: grid;
  grid-template-columns: 1fr auto 1fr;
  margin-top: 2px;
}
.ticks :last-child {
  text-align: right;
}
</style>
