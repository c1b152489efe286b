<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { ConstraintType } from '../../../shared/model.ts';
import AppButton from '../../controls/AppButton.vue';
import { canEdit } from '../../state/editing.ts';
import { unit } from '../../state/preferences.ts';
import { MILLIMETRES, parseNumber } from '../../controls/quantity.ts';
import { typeIcons } from '../model/icons.ts';

/** `value` is in millimetres or degrees: the fixed one if `held`, else the measured one. */
const { type, name, value, held } = defineProps<{
  type: ConstraintType;
  name: string;
  value: number;
  held?: boolean;
}>();
const emit = defineEmits<{ fix: [value: number] }>();

const factor = computed(() => (type === 'angle' ? 1 : MILLIMETRES[unit.value]));
const written = computed(() => {
  const shown = value / factor.value;
  return held ? String(Number(shown.toPrecision(10))) : shown.toFixed(factor.value > 1 ? 4 : 3);
});
const typed = ref<string>();
const fault = ref<string>();
watch(unit, () => (typed.value = fault.value = undefined));

function faultOf(number: number | undefined): string | undefined {
  if (number === undefined) return 'Type a number.';
  if (type === 'angle')
    return number >= 0 && number <= 90 ? undefined : 'Type an angle from 0 to 90.';
  if (type === 'radius') return number > 0 ? undefined : 'Type a radius above 0.';
  return number >= 0 ? undefined : 'Type a distance of 0 or more.';
}

function submit(): void {
  const number = parseNumber(typed.value ?? written.value);
  fault.value = faultOf(number);
  if (number === undefined || fault.value) return;
  emit('fix', number * factor.value);
  typed.value = undefined;
  (document.activeElement as HTMLElement | null)?.blur();
}
</script>

<template>
  <form @submit.prevent="submit">
    <div class="row">
      <label class="row grow">
        <component :is="typeIcons[type]" class="muted" aria-hidden="true" />
        <span class="grow">{{ name }}</span>
        <input
          type="text"
          inputmode="decimal"
          class="number"
          :class="{ muted: !held && typed === undefined }"
          :value="typed ?? written"
          :aria-label="name"
          :aria-invalid="!!fault"
          @input="typed = ($event.target as HTMLInputElement).value"
          @focus="($event.target as HTMLInputElement).select()"
          @keydown.esc="((typed = fault = undefined), ($event.target as HTMLElement).blur())"
        />
      </label>
      <span class="unit muted">{{ type === 'angle' ? '°' : unit }}</span>
      <AppButton type="submit" :disabled="!canEdit" :title="`Hold the ${type} at this value`">
        {{ held ? 'Set' : 'Fix' }}
      </AppButton>
    </div>
    <p v-if="fault" role="alert" class="danger">{{ fault }}</p>
  </form>
</template>

<style scoped>
input {
  width: 80px;
  text-align: right;
}
.unit {
  width: 22px;
}
.button {
  width: 42px;
}
p {
  font-size: var(--text-small);
  text-align: right;
}
</style>
