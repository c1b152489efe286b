<script setup lang="ts" generic="Item">
import { computed, ref, watch } from 'vue';

/** Scrolls within `rows` rows, and makes its rows only as they are scrolled to. */
const { items, rows } = defineProps<{ items: Item[]; rows: number }>();

const BATCH = 100;
const made = ref(BATCH);
const present = computed(() => items.slice(0, made.value));
watch(
  () => items,
  () => (made.value = BATCH),
);

function extend({ target }: Event): void {
  const { scrollTop, clientHeight, scrollHeight } = target as Element;
  if (scrollTop + 2 * clientHeight > scrollHeight && made.value < items.length) made.value += BATCH;
}
</script>

<template>
  <div class="list" :style="{ '--rows': rows + 0.5 }" @scroll.passive="extend">
    <template v-for="(item, index) in present" :key="index">
      <slot :item :index />
    </template>
  </div>
</template>

<style scoped>
/* A taller window gives each list a share of its height. */
.list {
  max-height: calc(var(--rows) * var(--row-height) + max(0px, 25vh - 180px));
  overflow: hidden auto;
}
</style>
