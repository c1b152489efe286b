<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { ref, watch } from 'vue';

/** Rows under a heading that folds them, unless it has no `title`. It unfolds when they are `wanted`. */
const { title, count, wanted } = defineProps<{ title: string; count: number; wanted?: boolean }>();
const open = ref(wanted);
watch(
  () => wanted,
  () => (open.value ||= wanted),
);
</script>

<template>
  <div v-if="title" class="heading row">
    <button class="row grow" :aria-expanded="open" @click="open = !open">
      <component :is="open ? ChevronDown : ChevronRight" class="muted" />
      <span class="truncate" :title>{{ title }}</span>
      <span class="muted">{{ count }}</span>
    </button>
    <slot name="action" />
  </div>
  <div v-if="open || !title" :class="{ indented: title }"><slot /></div>
</template>

<style scoped>
.heading {
  height: var(--row-height);
  padding: 0 var(--space-3);
}
.heading:hover {
  background: var(--hover);
}
.heading > :slotted(button) {
  flex: none;
  color: var(--accent);
  font-size: var(--text-small);
  opacity: 0;
}
.heading:is(:hover, :focus-within) > :slotted(button) {
  opacity: 1;
}
.indented {
  padding-left: var(--space-3);
}
</style>
