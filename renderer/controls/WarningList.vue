<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';

defineProps<{ warnings: string[] }>();
</script>

<template>
  <ul>
    <li v-for="warning in warnings" :key="warning" class="inset">
      <TriangleAlert class="warning" aria-label="Warning" />
      <span class="prose">{{ warning }}</span>
    </li>
  </ul>
</template>

<style scoped>
li {
  display: flex;
  gap: var(--space-2);
  font-size: var(--text-small);
}
</style>
