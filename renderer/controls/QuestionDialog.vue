<script setup lang="ts">
import AppButton from './AppButton.vue';
import AppDialog from './AppDialog.vue';

defineProps<{ title: string; message: string; answers: string[] }>();
const emit = defineEmits<{ close: [answer?: string] }>();
</script>

<template>
  <AppDialog :title @cancel="emit('close')">
    <p class="prose muted">{{ message }}</p>
    <template #actions>
      <AppButton
        v-for="answer in answers"
        :key="answer"
        :look="answer === answers.at(-1) ? 'primary' : 'plain'"
        @click="emit('close', answer)"
        >{{ answer }}</AppButton
      >
    </template>
  </AppDialog>
</template>
