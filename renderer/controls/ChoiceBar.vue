<script setup lang="ts" generic="Choice extends string">
defineProps<{ label: string; choices: Record<Choice, { title: string; hint?: string }> }>();
const chosen = defineModel<Choice>({ required: true });
</script>

<template>
  <div class="choices" role="group" :aria-label="label">
    <button
      v-for="choice in Object.keys(choices) as Choice[]"
      :key="choice"
      :title="choices[choice].hint"
      :aria-pressed="choice === chosen"
      @click="chosen = choice"
    >
      {{ choices[choice].title }}
    </button>
  </div>
</template>

<style scoped>
.choices {
  display: flex;
  padding: 2px;
  border-radius: var(--radius);
  background: var(--hover);
}
button {
  flex: auto;
  height: calc(var(--control-height) - 4px);
  padding: 0 var(--space-2);
  border-radius: 4px;
  color: var(--text-muted);
  font-weight: 500;
  text-align: center;
  white-space: nowrap;
}
button[aria-pressed='true'] {
  background: var(--surface);
  color: var(--text);
  box-shadow: 0 0 0 1px var(--border-strong);
}
</style>
