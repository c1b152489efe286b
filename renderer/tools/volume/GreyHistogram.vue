<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import { formatSignificant } from '../../controls/quantity.ts';
import { draft, greyRange, survey, threshold } from './settings.ts';

const plot = useTemplateRef('plot');
const span = computed(() => greyRange.value[1] - greyRange.value[0]);
const share = computed(() =>
  Math.min(1, Math.max(0, (threshold.value - greyRange.value[0]) / span.value)),
);

/** Logarithmic, or the air's peak would flatten all else. */
const outline = computed(() => {
  const heights = Array.from(survey.value?.histogram.counts ?? [], Math.log1p);
  const tallest = Math.max(1, ...heights);
  const bars = heights.map(
    (height, bin) => `V${1 - (0.92 * height) / tallest}H${(bin + 1) / heights.length}`,
  );
  return `M0 1${bars.join('')}V1z`;
});

function moveTo(along: number): void {
  const step = 10 ** Math.floor(Math.log10(span.value / 200));
  const grey = greyRange.value[0] + Math.min(1, Math.max(0, along)) * span.value;
  draft.iso = Number((Math.round(grey / step) * step).toPrecision(12));
}

function drag(event: PointerEvent): void {
  if (!plot.value || !survey.value) return;
  if (event.type === 'pointerdown') plot.value.setPointerCapture(event.pointerId);
  if (!plot.value.hasPointerCapture(event.pointerId)) return;
  const { left, width } = plot.value.getBoundingClientRect();
  moveTo((event.clientX - left) / width);
}
</script>

<template>
  <div>
    <div
      ref="plot"
      class="plot"
      role="slider"
      tabindex="0"
      aria-label="Threshold on the histogram"
      title="Drag to part air from material. Counts are on a logarithmic scale."
      :aria-busy="!survey"
      :aria-valuenow="threshold"
      :aria-valuemin="greyRange[0]"
      :aria-valuemax="greyRange[1]"
      @pointerdown.left="drag"
      @pointermove="drag"
      @keydown.left.down.prevent="survey && moveTo(share - 0.01)"
      @keydown.right.up.prevent="survey && moveTo(share + 0.01)"
    >
      <template v-if="survey">
        <svg
          v-for="side in ['air', 'material']"
          :key="side"
          viewBox="0 0 1 1"
          preserveAspectRatio="none"
          :class="side"
          :style="side === 'material' && { clipPath: `inset(0 0 0 ${100 * share}%)` }"
        >
          <path :d="outline" />
        </svg>
        <span class="marker" :style="{ left: `${100 * share}%` }" />
      </template>
    </div>
    <div class="ends muted number" :class="{ waiting: !survey }">
      <span
        >{{ formatSignificant(greyRange[0] + (survey?.histogram.binWidth ?? 0) / 2, 3) }} air</span
      >
      <span
        >material
        {{ formatSignificant(greyRange[1] - (survey?.histogram.binWidth ?? 0) / 2, 3) }}</span
      >
    </div>
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  height: 64px;
  border-bottom: 1px solid var(--border-strong);
  background: var(--canvas);
  cursor: ew-resize;
  touch-action: none;
}
svg {
  position: absolute;
  width: 100%;
  height: 100%;
}
.air {
  fill: var(--border-strong);
}
.material {
  fill: color-mix(in srgb, var(--accent) 62%, var(--surface));
}
.marker {
  position: absolute;
  inset-block: 0;
  width: 2px;
  background: var(--text);
  translate: -1px;
}
.marker::after {
  content: '';
  position: absolute;
  top: 22px;
  left: -4px;
  width: 6px;
  height: 16px;
  border: 2px solid var(--text);
  border-radius: 4px;
  background: var(--surface);
}
.ends {
  display: flex;
  justify-content: space-between;
  font-size: var(--text-small);
}
.waiting {
  visibility: hidden;
}
</style>
