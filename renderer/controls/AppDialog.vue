<script setup lang="ts">
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';
import AppButton from './AppButton.vue';

const {
  title,
  width = 420,
  dismiss = 'Cancel',
} = defineProps<{ title: string; width?: number; dismiss?: string }>();
const emit = defineEmits<{ cancel: []; submit: [] }>();
const dialog = useTemplateRef('dialog');
const heading = useId();

onMounted(() => dialog.value?.showModal());
// Closing gives the focus back to where it was.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog
    ref="dialog"
    :style="{ width: `${width}px` }"
    :aria-labelledby="heading"
    @cancel.prevent="emit('cancel')"
  >
    <form @submit.prevent="emit('submit')">
      <h2 :id="heading" class="prose">{{ title }}</h2>
      <slot />
      <footer class="row">
        <div class="grow row"><slot name="options" /></div>
        <AppButton @click="emit('cancel')">{{ dismiss }}</AppButton>
        <slot name="actions" />
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  margin: auto;
  padding: var(--space-4);
  border: 1px solid var(--border);
  border-radius: var(--radius-large);
  background: var(--raised);
  color: inherit;
  box-shadow: var(--shadow);
}
dialog::backdrop {
  background: var(--backdrop);
}
form {
  display: flex;
  flex-direction: column;
  gap: var(--space-3);
}
h2 {
  font-size: var(--text-large);
}
footer {
  margin-top: var(--space-1);
}
footer :deep(.button) {
  min-width: 76px;
}
</style>
