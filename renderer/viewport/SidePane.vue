<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <section class="pane" :aria-label="title">
    <header class="row">
      <h2>{{ title }}</h2>
      <slot name="header" />
    </header>
    <slot />
    <footer v-if="$slots.footer" class="row"><slot name="footer" /></footer>
  </section>
</template>

<style scoped>
.pane {
  display: flex;
  flex-direction: column;
  min-width: 0;
  background: var(--surface);
}
header,
footer {
  flex: none;
  gap: var(--space-3);
  min-height: 40px;
  padding: var(--space-1) var(--space-3);
}
header {
  border-bottom: 1px solid var(--border);
}
footer {
  border-top: 1px solid var(--border);
}
</style>
