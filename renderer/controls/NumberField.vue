<script setup lang="ts">
import { ref, watchEffect } from 'vue';
import { parseNumber } from './quantity.ts';

/** Takes its value on Enter or on leaving, and only a number that it `accepts`. */
const {
  label,
  unit = '',
  accepts = () => true,
} = defineProps<{
  label: string;
  unit?: string;
  accepts?: (value: number) => boolean;
}>();
const value = defineModel<number>({ required: true });
const text = ref('');
const invalid = ref(false);

function revert(): void {
  text.value = String(Number(value.value.toPrecision(10)));
  invalid.value = false;
}
watchEffect(revert);

function commit(): void {
  const typed = parseNumber(text.value);
  invalid.value = typed === undefined || !accepts(typed);
  if (typed !== undefined && !invalid.value) value.value = typed;
}
</script>

<template>
  <label class="row">
    <span class="muted grow">{{ label }}</span>
    <input
      v-model="text"
      type="text"
      inputmode="decimal"
      class="number"
      :aria-invalid="invalid"
      @change="commit"
      @keydown.esc="revert"
    />
    <span v-if="unit" class="muted">{{ unit }}</span>
  </label>
</template>

<style scoped>
input {
  width: 72px;
  text-align: right;
}
</style>
