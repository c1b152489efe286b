<script setup lang="ts">
import type { Component } from 'vue';

/** Without text, give it an `aria-label`. */
const {
  icon = undefined,
  look = 'plain',
  type = 'button',
} = defineProps<{
  icon?: Component;
  look?: 'plain' | 'quiet' | 'primary';
  type?: 'button' | 'submit';
}>();
</script>

<template>
  <button :type class="button" :class="look">
    <component :is="icon" v-if="icon" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--control-height);
  padding: 0 10px;
  border: 1px solid transparent;
  border-radius: var(--radius);
  font-weight: 500;
  white-space: nowrap;
}
.button[aria-label] {
  width: var(--control-height);
  padding: 0;
}
.plain {
  border-color: var(--border-strong);
}
.button:hover:enabled {
  background: var(--hover);
}
.button[aria-pressed='true']:enabled {
  background: var(--accent-soft);
  color: var(--accent);
}
.button.primary:enabled {
  background: var(--accent);
  color: var(--on-accent);
  outline-offset: 1px;
}
.primary:hover:enabled {
  filter: brightness(1.1);
}
.primary:disabled {
  border-color: var(--border-strong);
}
.button:disabled {
  opacity: 0.42;
}
</style>
