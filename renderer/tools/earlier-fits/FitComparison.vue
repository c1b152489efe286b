<script setup lang="ts">
import type { FitResult } from '../../../shared/result.ts';
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';
import { unit } from '../../state/preferences.ts';
import { compareFits, constraintsOnlyIn } from './comparison.ts';

const {
  name,
  earlier,
  current = undefined,
} = defineProps<{ name: string; earlier: FitResult; current?: FitResult }>();
const emit = defineEmits<{ close: [restore?: boolean] }>();

const differences = current && {
  'Constraints added since': constraintsOnlyIn(current, earlier),
  'Constraints removed since': constraintsOnlyIn(earlier, current),
};
</script>

<template>
  <AppDialog
    :title="`${name} beside the current fit`"
    :width="540"
    @cancel="emit('close')"
    @submit="emit('close', true)"
  >
    <div class="scrolled" tabindex="0">
      <table class="figures">
        <thead>
          <tr>
            <th>Lengths in {{ unit }}</th>
            <th>{{ name }}</th>
            <th>Current</th>
            <th>Change</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="row in compareFits(earlier, current, unit)" :key="row.name">
            <td class="truncate">{{ row.name }}</td>
            <td>{{ row.earlier }}</td>
            <td>{{ row.current }}</td>
            <td>{{ row.change }}</td>
          </tr>
        </tbody>
      </table>
      <template v-for="(names, title) in differences" :key="title">
        <p v-if="names.length > 0" class="inset prose">
          <span class="muted">{{ title }}:</span> {{ names.join('; ') }}
        </p>
      </template>
    </div>
    <p class="muted">
      Restoring brings back its model and segments. The current fit stays in the list.
    </p>
    <template #actions><AppButton type="submit" look="primary">Restore</AppButton></template>
  </AppDialog>
</template>
