<script setup lang="ts">
import { formatCount } from '../../controls/quantity.ts';
import { toCss } from '../../drawing/palette.ts';
import { symmetry } from './browsing.ts';
import { tints } from './colouring.ts';
</script>

<template>
  <section v-if="symmetry" class="legend floating stack number" aria-label="Face classes">
    <p v-for="{ title, colour, faces } in tints" :key="title" class="row">
      <span class="swatch" :style="{ background: toCss(colour) }" />
      <span class="grow">{{ title }}</span>
      <span class="count muted">{{ formatCount(faces.length, 'face') }}</span>
    </p>
  </section>
</template>

<style scoped>
.legend {
  position: absolute;
  right: var(--space-2);
  bottom: var(--space-2);
  gap: var(--space-1);
  padding: var(--space-2) var(--space-3);
  font-size: var(--text-small);
}
.grow {
  flex: auto;
}
.swatch {
  width: 12px;
  height: 12px;
  border-radius: 2px;
  box-shadow: inset 0 0 0 1px #0003;
}
.count {
  margin-left: var(--space-2);
}
</style>
