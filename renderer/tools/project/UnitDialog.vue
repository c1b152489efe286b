<script setup lang="ts">
import { ref } from 'vue';
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';
import { activeScan } from '../../state/application.ts';
import { describeSize, likelierUnit, unitFactors, type FileUnit } from './units.ts';

const emit = defineEmits<{ close: [unit?: FileUnit] }>();
const chosen = ref(likelierUnit.value);
</script>

<template>
  <AppDialog title="Change the scan’s unit" @cancel="emit('close')" @submit="emit('close', chosen)">
    <p class="muted">
      The scan is now {{ describeSize() }}. What was read as millimetres is really in:
    </p>
    <fieldset class="stack" aria-label="Unit">
      <label v-for="(factor, name) in unitFactors" :key="name" class="row">
        <input v-model="chosen" type="radio" name="unit" :value="name" />
        <span class="grow">{{ name }}</span>
        <span class="muted number">{{ describeSize(factor) }}</span>
      </label>
    </fieldset>
    <p v-if="activeScan?.model" class="warning">
      Its segments stay, but its model and fits go. Undo brings them back.
    </p>
    <template #actions>
      <AppButton type="submit" look="primary" :disabled="!chosen">Change</AppButton>
    </template>
  </AppDialog>
</template>
