<script setup lang="ts">
import { onMounted, ref, useTemplateRef } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';

const { name } = defineProps<{ name: string }>();
const emit = defineEmits<{ close: [name?: string] }>();
const typed = ref(name);
const field = useTemplateRef('field');
onMounted(() => field.value?.select());
</script>

<template>
  <AppDialog title="Rename the scan" @cancel="emit('close')" @submit="emit('close', typed.trim())">
    <input
      ref="field"
      v-model="typed"
      type="text"
      aria-label="Name"
      maxlength="255"
      autofocus
      spellcheck="false"
    />
    <template #actions>
      <AppButton type="submit" look="primary" :disabled="!typed.trim()">Rename</AppButton>
    </template>
  </AppDialog>
</template>
