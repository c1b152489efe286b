<script setup lang="ts">
import { isSelected, keyOf, select } from '../../state/selection.ts';
import { colours } from '../../viewport/display.ts';
import { toCss } from '../../drawing/palette.ts';
import { pointerMode } from '../../viewport/pointer.ts';
import { glyphs } from './glyphs.ts';

function focusValue(): void {
  document.querySelector<HTMLElement>('[aria-label="Constrain"] input')?.focus();
}
</script>

<template>
  <div
    class="glyphs"
    role="group"
    aria-label="Glyphs"
    :class="{ passive: pointerMode }"
    :style="{ '--symmetry': toCss(colours.symmetry) }"
  >
    <svg class="leaders" aria-hidden="true">
      <g v-for="{ item, foot, place, tone } in glyphs" :key="keyOf(item)" :class="tone">
        <line :x1="foot[0]" :y1="-foot[1]" :x2="place[0]" :y2="-place[1]" />
        <circle :cx="foot[0]" :cy="-foot[1]" r="1.75" />
      </g>
    </svg>
    <button
      v-for="{ item, title, icon, text, tone, place } in glyphs"
      :key="keyOf(item)"
      tabindex="-1"
      class="number"
      :class="tone"
      :title
      :aria-label="title"
      :aria-pressed="isSelected(item)"
      :style="{ left: `${Math.round(place[0])}px`, top: `${Math.round(-place[1])}px` }"
      @click="select(item, $event)"
      @dblclick="focusValue"
    >
      <component :is="icon" v-if="icon" />{{ text }}
    </button>
  </div>
</template>

<style scoped>
.glyphs {
  position: absolute;
  top: 50%;
  left: 50%;
  color: var(--text-muted);
}
.leaders {
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: visible;
  fill: currentColor;
  stroke: currentColor;
  stroke-opacity: 0.5;
  pointer-events: none;
}
button {
  position: absolute;
  display: flex;
  align-items: center;
  gap: 3px;
  height: 20px;
  padding: 0 3px;
  border: 1px solid var(--border-strong);
  border-radius: 4px;
  background: var(--surface);
  font-size: var(--text-small);
  font-weight: 500;
  translate: -50% -50%;
}
button:hover {
  border-color: currentColor;
}
button .lucide {
  width: 12px;
  height: 12px;
  stroke-width: 2;
}
.passive {
  opacity: 0.5;
  pointer-events: none;
}
.symmetry {
  color: var(--symmetry);
}
.conflict {
  color: var(--danger);
}
button.conflict {
  border-color: var(--danger);
  background: var(--danger);
  color: var(--surface);
}
button[aria-pressed='true'] {
  outline: 2px solid var(--accent);
}
</style>
