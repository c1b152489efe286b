<script setup lang="ts">
import { computed, ref } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';
import { unit } from '../../state/preferences.ts';
import { formatLength, MILLIMETRES, parseNumber } from '../../controls/quantity.ts';
import { result } from '../../state/scene.ts';

const emit = defineEmits<{ close: [millimetres?: number] }>();
const text = ref('');
const tolerance = computed(() => (parseNumber(text.value) ?? 0) * MILLIMETRES[unit.value]);
</script>

<template>
  <AppDialog
    title="Reconstruct with a tolerance"
    @cancel="emit('close')"
    @submit="tolerance > 0 && emit('close', tolerance)"
  >
    <p class="muted">
      How far may a point lie from its primitive? A larger tolerance gives a worn or rough part
      fewer, simpler primitives.
      <template v-if="result?.findings">
        This scan’s noise is {{ formatLength(result.findings.noise, unit, 2) }}.
      </template>
    </p>
    <label class="row">
      Tolerance
      <input
        v-model="text"
        type="text"
        inputmode="decimal"
        :aria-invalid="text !== '' && !(tolerance > 0)"
      />
      <span class="muted">{{ unit }}</span>
    </label>
    <template #actions>
      <AppButton look="primary" type="submit" :disabled="!(tolerance > 0)">Reconstruct</AppButton>
    </template>
  </AppDialog>
</template>
