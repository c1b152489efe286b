<script setup lang="ts">
import type { Facts } from './facts.ts';

defineProps<{ facts: Facts }>();
</script>

<template>
  <dl class="facts inset">
    <template v-for="(value, name) in facts" :key="name">
      <dt>{{ name }}</dt>
      <dd>{{ value }}</dd>
    </template>
  </dl>
</template>
