<script setup lang="ts">
defineProps<{ label: string }>();
const text = defineModel<string>({ required: true });
</script>

<template>
  <div class="inset">
    <input
      v-model="text"
      type="text"
      spellcheck="false"
      :placeholder="label"
      :aria-label="label"
      @keydown.esc="text = ''"
    />
  </div>
</template>

<style scoped>
input {
  width: 100%;
  height: var(--row-height);
}
</style>
