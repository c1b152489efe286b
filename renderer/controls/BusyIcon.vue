<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue';
</script>

<template>
  <LoaderCircle class="turning" />
</template>

<style scoped>
.turning {
  color: var(--accent);
  animation: turn 1.2s steps(8) infinite;
}
@keyframes turn {
  to {
    rotate: 1turn;
  }
}
</style>
