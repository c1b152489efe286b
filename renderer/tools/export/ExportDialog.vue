<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';
import { result } from '../../state/scene.ts';
import { exportFormats, needsProfile, type ExportChoice, type ExportFormat } from './choice.ts';

const { content } = defineProps<{ content: ExportFormat['content'] }>();
const emit = defineEmits<{ close: [choice?: ExportChoice] }>();

const isPossible = (format: ExportFormat): boolean =>
  !needsProfile(format) || result.value?.dimension === 2;
const chosen = shallowRef(
  exportFormats.find((format) => format.content === content && isPossible(format))!,
);
const complete = ref(true);
const rotates = computed(() => result.value?.symmetries.some(({ type }) => type === 'rotation'));
</script>

<template>
  <AppDialog
    title="Export"
    @cancel="emit('close')"
    @submit="emit('close', { ...chosen, observed: !complete })"
  >
    <p v-if="result?.status !== 'converged'" class="warning">
      This fit did not converge, so its geometry is not to be relied on.
    </p>
    <fieldset aria-label="Format">
      <label
        v-for="format in exportFormats"
        :key="format.type.name"
        class="format row"
        :class="{ muted: !isPossible(format) }"
      >
        <input
          type="radio"
          name="format"
          :checked="format === chosen"
          :disabled="!isPossible(format)"
          @change="chosen = format"
        />
        <span class="grow">{{ format.type.name }}</span>
        <span class="muted">{{
          isPossible(format) ? `.${format.type.extensions[0]}` : 'needs a 2D fit'
        }}</span>
      </label>
    </fieldset>
    <label v-if="rotates" class="row" :class="{ muted: !needsProfile(chosen) }">
      <input v-model="complete" type="checkbox" :disabled="!needsProfile(chosen)" />
      Complete rotations with the copies that were not scanned
    </label>
    <p class="muted">Lengths are written in millimetres.</p>
    <template #actions
      ><AppButton type="submit" look="primary" autofocus>Export…</AppButton></template
    >
  </AppDialog>
</template>

<style scoped>
fieldset {
  border: 1px solid var(--border);
  border-radius: var(--radius);
  overflow: hidden;
}
.format {
  height: 34px;
  padding: 0 var(--space-3);
}
.format + .format {
  border-top: 1px solid var(--border);
}
.format:has(:checked) {
  background: var(--accent-soft);
}
</style>
