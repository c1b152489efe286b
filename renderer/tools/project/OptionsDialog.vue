<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ReadOptions } from '../../../shared/scan-options.ts';
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';

const emit = defineEmits<{ close: [options?: ReadOptions] }>();

const units = { mm: 'Millimetres', um: 'Micrometres', m: 'Metres', in: 'Inches' };
const unit = ref<keyof typeof units>('mm');
const forced = ref(false);
const typedColumns = ref('');
const invert = ref<boolean>();

const columns = computed(() =>
  typedColumns.value
    .split(',')
    .map((word) => word.trim())
    .filter(Boolean),
);
const badColumns = computed(() => columns.value.length === 1 || columns.value.length > 7);

function submit(): void {
  emit('close', {
    ...(forced.value ? { forceUnit: unit.value } : unit.value !== 'mm' && { unit: unit.value }),
    columns: columns.value.length > 0 ? columns.value : undefined,
    invert: invert.value,
  });
}
</script>

<template>
  <AppDialog title="Open with options" @cancel="emit('close')" @submit="submit">
    <label class="row">
      <span class="grow">Unit of a file that states none</span>
      <select v-model="unit">
        <option v-for="(name, each) in units" :key="each" :value="each">{{ name }}</option>
      </select>
    </label>
    <label class="row"
      ><input v-model="forced" type="checkbox" />Use it whatever the file states</label
    >
    <label class="row" title="By number or name: x, y and z in turn, or as label=4">
      <span class="grow">Columns of a text table</span>
      <input
        v-model="typedColumns"
        type="text"
        placeholder="2,3,4,label=1"
        spellcheck="false"
        :aria-invalid="badColumns"
      />
    </label>
    <label class="row">
      <span class="grow">In a volume, air is</span>
      <select v-model="invert">
        <option :value="undefined">as the file says</option>
        <option :value="false">the darker</option>
        <option :value="true">the brighter</option>
      </select>
    </label>
    <template #actions>
      <AppButton type="submit" look="primary" :disabled="badColumns">Choose a file…</AppButton>
    </template>
  </AppDialog>
</template>
