<script setup lang="ts">
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';
import SolidStatus from '../solid/SolidStatus.vue';
import { sews } from './choice.ts';
import ExportForm from './ExportForm.vue';

const emit = defineEmits<{ close: [agreed?: boolean] }>();
</script>

<template>
  <AppDialog title="Export" @cancel="emit('close')" @submit="emit('close', true)">
    <ExportForm />
    <SolidStatus v-if="sews" />
    <template #actions
      ><AppButton type="submit" look="primary" autofocus>Export…</AppButton></template
    >
  </AppDialog>
</template>
