<script setup lang="ts">
import { commonFieldsOf } from '../../../shared/geometry.ts';
import type { CopyOffset } from '../../../shared/copy-offsets.ts';
import type { FitResult, FittedCopy } from '../../../shared/result.ts';
import AppDialog from '../../controls/AppDialog.vue';
import { unit } from '../../state/preferences.ts';
import { formatCount, formatLength, formatTabled } from '../../controls/quantity.ts';
import { nameOfCopy } from './patterns.ts';

const { result, free, offsets } = defineProps<{
  result: FitResult;
  free: FittedCopy[];
  offsets: CopyOffset[];
}>();
const emit = defineEmits<{ close: [] }>();

const MOST_ROWS = 1000;
const alone = new Map(free.map((copy) => [copy.label, copy]));
const shifts = new Map(offsets.map((offset) => [offset.label, offset]));
const length = (value?: number): string =>
  value === undefined ? '' : formatTabled(value, unit.value);

function sizeOf(copy?: FittedCopy): string {
  if (copy?.type === 'cone') return `${copy.halfAngle.toFixed(3)}°`;
  return length(copy && commonFieldsOf(copy).radius);
}

const copies = result.primitives.flatMap(({ id, copies }) => copies.map((copy) => ({ id, copy })));
const squares = copies.reduce(
  (sum, { copy }) => sum + copy.points * (alone.get(copy.label) ?? copy).rms ** 2,
  0,
);
const rows = copies.slice(0, MOST_ROWS).map(({ id, copy }) => {
  const [own, shift] = [alone.get(copy.label), shifts.get(copy.label)];
  const lengths = [copy.rms, own?.rms, shift?.offset, shift?.pitchError].map(length);
  return {
    label: copy.label,
    name: nameOfCopy(id, copy),
    cells: [sizeOf(copy), sizeOf(own), ...lengths],
  };
});
</script>

<template>
  <AppDialog
    title="The free fit beside the constrained one"
    :width="720"
    dismiss="Close"
    @cancel="emit('close')"
  >
    <p>
      RMS deviation: <b>{{ formatLength(result.rms, unit) }}</b> with the symmetries and
      constraints, and <b>{{ formatLength(Math.sqrt(squares / result.points), unit) }}</b> with each
      of the {{ formatCount(copies.length, 'segment') }} fitted alone. A large difference means that
      the part departs from the model.
    </p>
    <div class="scrolled" tabindex="0">
      <table class="figures">
        <thead>
          <tr>
            <th>Lengths in {{ unit }}</th>
            <th>Radius or angle</th>
            <th>Free</th>
            <th>RMS</th>
            <th>Free RMS</th>
            <th title="From its place in the pattern">Offset</th>
            <th title="Along the pattern">Pitch error</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ label, name, cells } in rows" :key="label">
            <td class="truncate">{{ name }}</td>
            <td v-for="(cell, column) in cells" :key="column">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="copies.length > rows.length" class="muted">
      The CSV export lists all {{ formatCount(copies.length) }} copies.
    </p>
  </AppDialog>
</template>
