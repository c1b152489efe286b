<script setup lang="ts">
import { ref, watchEffect } from 'vue';
import { parseNumber } from './quantity.ts';

/** A number that may be left empty. It is shown in units that are `factor` times its own. */
const {
  label,
  factor = 1,
  positive,
  placeholder = 'none',
} = defineProps<{ label: string; factor?: number; positive?: boolean; placeholder?: string }>();
const value = defineModel<number>();
const text = ref('');
const invalid = ref(false);

watchEffect(() => {
  text.value =
    value.value === undefined ? '' : String(Number((value.value / factor).toPrecision(10)));
  invalid.value = false;
});

function commit(): void {
  const typed = parseNumber(text.value);
  invalid.value = typed === undefined ? text.value.trim() !== '' : positive && typed <= 0;
  if (!invalid.value) value.value = typed === undefined ? undefined : typed * factor;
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
      :placeholder
      :aria-invalid="invalid"
      @change="commit"
      @keydown.enter="($event.target as HTMLElement).blur()"
    />
  </label>
</template>

<style scoped>
input {
  width: 72px;
  text-align: right;
}
</style>
