<script setup lang="ts">
import NumberField from './NumberField.vue';

/** One number an axis, under one label. */
const {
  label,
  values,
  accepts = () => true,
} = defineProps<{
  label: string;
  values: number[];
  accepts?: (value: number, axis: number) => boolean;
}>();
const emit = defineEmits<{ set: [value: number, axis: number] }>();
</script>

<template>
  <div class="numbers">
    <span class="muted truncate">{{ label }}</span>
    <NumberField
      v-for="(value, axis) in values"
      :key="axis"
      :label="`${label} ${'XYZ'[axis]}`"
      :title="'XYZ'[axis]"
      :model-value="value"
      :accepts="(typed) => accepts(typed, axis)"
      @update:model-value="emit('set', $event, axis)"
    />
  </div>
</template>

<style scoped>
.numbers {
  display: grid;
  grid-template-columns: minmax(0, 1fr) repeat(3, 65px);
  align-items: center;
  gap: var(--space-1);
}
.numbers :deep(label) {
  position: relative;
}
.numbers :deep(label > span) {
  position: absolute;
  clip-path: inset(50%);
}
.numbers :deep(input) {
  width: 100%;
  padding: 0 5px;
}
</style>
