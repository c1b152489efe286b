<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { ref } from 'vue';

const {
  title,
  count = undefined,
  folded,
} = defineProps<{ title: string; count?: number; folded?: boolean }>();
const open = ref(!folded);
</script>

<template>
  <section :aria-label="title">
    <header class="row">
      <h2 class="grow">
        <button class="row" :aria-expanded="open" @click="open = !open">
          <component :is="open ? ChevronDown : ChevronRight" class="muted" />
          <span class="truncate">{{ title }}</span>
          <span v-if="count !== undefined" class="count muted">{{ count }}</span>
        </button>
      </h2>
      <slot name="actions" />
    </header>
    <div v-if="open" class="body"><slot /></div>
  </section>
</template>

<style scoped>
section {
  border-bottom: 1px solid var(--border);
}
header {
  padding-right: var(--space-3);
}
h2 button {
  width: 100%;
  height: 32px;
  padding-left: var(--space-3);
}
.count {
  font-weight: 400;
}
.body {
  padding-bottom: var(--space-2);
}
</style>
