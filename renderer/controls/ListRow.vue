<script setup lang="ts">
import { useTemplateRef, watch, type Component } from 'vue';

const {
  name,
  icon,
  colour = '',
  note = '',
  selected,
} = defineProps<{
  name: string;
  icon: Component;
  /** Of the icon. */
  colour?: string;
  note?: string;
  selected?: boolean;
}>();
const row = useTemplateRef('row');

watch(
  () => selected,
  () => selected && row.value?.scrollIntoView({ block: 'nearest' }),
);

function focus(sibling: Element | null | undefined): void {
  if (sibling instanceof HTMLElement) sibling.focus();
}
</script>

<template>
  <button
    ref="row"
    class="list-row row"
    :aria-pressed="selected"
    @keydown.down.prevent="focus(row?.nextElementSibling)"
    @keydown.up.prevent="focus(row?.previousElementSibling)"
  >
    <component :is="icon" class="muted" :style="{ color: colour }" aria-hidden="true" />
    <span class="truncate grow" :title="note ? `${name} ${note}` : name">
      {{ name }} <span class="note muted">{{ note }}</span>
    </span>
    <span class="value row number"><slot /></span>
  </button>
</template>

<style scoped>
.list-row {
  width: 100%;
  height: var(--row-height);
  padding: 0 var(--space-3);
}
.list-row:hover {
  background: var(--hover);
}
.list-row[aria-pressed='true'] {
  background: var(--accent-soft);
}
.note {
  margin-left: 2px;
}
.note,
.value {
  font-size: var(--text-small);
}
</style>
