<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert, X } from '@lucide/vue';
import AppButton from '../controls/AppButton.vue';
import { dismiss, notices } from '../state/notices.ts';

const icons = { good: CircleCheck, info: Info, warning: TriangleAlert, danger: CircleAlert };
</script>

<template>
  <div class="notices stack" aria-live="polite">
    <div
      v-for="notice in notices"
      :key="notice.message"
      class="notice floating"
      :role="notice.tone === 'good' || notice.tone === 'info' ? undefined : 'alert'"
    >
      <component :is="icons[notice.tone]" class="tone" :class="notice.tone" />
      <p class="prose grow">{{ notice.message }}</p>
      <AppButton :icon="X" look="quiet" aria-label="Dismiss" @click="dismiss(notice)" />
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  top: 130px;
  left: calc(var(--panel-width) + var(--space-2));
  width: 380px;
}
.notice {
  display: flex;
  gap: var(--space-2);
  padding: 6px 6px 6px var(--space-3);
  background: var(--raised);
  box-shadow: var(--shadow);
}
.tone {
  margin-top: 6px;
}
p {
  max-height: 180px;
  padding: 5px 0;
  overflow: auto;
}
</style>
