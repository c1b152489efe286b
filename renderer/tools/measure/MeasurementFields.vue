<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed, ref, watchEffect } from 'vue';
import { sizeTypes, type Measurement } from '../../../shared/measurement.ts';
import { describeOperand } from '../../../shared/model.ts';
import AppButton from '../../controls/AppButton.vue';
import OptionalField from '../../controls/OptionalField.vue';
import { MILLIMETRES } from '../../controls/quantity.ts';
import { canEdit } from '../../state/editing.ts';
import { unit } from '../../state/preferences.ts';
import {
  changeMeasurements,
  faceOf,
  figureOf,
  measurableFaces,
  opened,
  type Row,
} from './measurements.ts';
import { DATUM_NAMES, rules } from './offers.ts';

const { measurement, taken } = defineProps<Row>();

const isSize = computed(() => sizeTypes.some((type) => type === measurement.type));
const factor = computed(() => (measurement.type === 'angle' ? 1 : MILLIMETRES[unit.value]));
const datums = computed(() =>
  (measurement.datums ?? []).map((each) => faceOf(each)?.name ?? describeOperand(each)),
);
const datumNames = computed(() =>
  rules[measurement.type].datums ? DATUM_NAMES.slice(0, datums.value.length + 1) : [],
);
const name = ref('');
watchEffect(() => (name.value = measurement.id));

function set(fields: Partial<Measurement>): Promise<unknown> {
  const { id } = measurement;
  return changeMeasurements((all) =>
    all.map((each) => (each.id === id ? { ...each, ...fields } : each)),
  );
}

/** Limits are added to a nominal value, for which the measured one stands in until the user types another. */
function setLimit(field: 'lower' | 'upper', limit?: number): void {
  const { id } = measurement;
  const rounded = Number(((taken?.value ?? 0) / factor.value).toPrecision(3)) * factor.value;
  void changeMeasurements((all) =>
    all.map((each) => (each.id === id ? { nominal: rounded, ...each, [field]: limit } : each)),
  );
}

function setDatum(at: number, { target }: Event): void {
  const face = measurableFaces.value.find(
    (each) => each.name === (target as HTMLSelectElement).value,
  );
  void set({
    datums: (measurement.datums ?? []).toSpliced(at, 1, ...(face ? [face.operand] : [])),
  });
}

async function rename(): Promise<void> {
  const id = name.value.trim();
  if (id) await set({ id });
  if (id) opened.value = id;
  name.value = measurement.id;
}

function remove(): void {
  const { id } = measurement;
  void changeMeasurements((all) => all.filter((each) => each.id !== id));
}
</script>

<template>
  <fieldset class="stack" :aria-label="measurement.id" :disabled="!canEdit">
    <div class="row">
      <input
        v-model="name"
        type="text"
        class="grow"
        aria-label="Name of the measurement"
        spellcheck="false"
        @change="rename"
      />
      <AppButton
        look="quiet"
        :icon="Trash2"
        aria-label="Remove the measurement"
        title="Remove"
        @click="remove"
      />
    </div>
    <div class="limits">
      <template v-if="isSize">
        <OptionalField
          label="Nominal"
          :factor
          :model-value="measurement.nominal"
          @update:model-value="set({ nominal: $event })"
        />
        <OptionalField
          label="Lower"
          title="Added to the nominal, so mostly negative"
          :factor
          :model-value="measurement.lower"
          @update:model-value="setLimit('lower', $event)"
        />
        <OptionalField
          label="Upper"
          title="Added to the nominal"
          :factor
          :model-value="measurement.upper"
          @update:model-value="setLimit('upper', $event)"
        />
      </template>
      <template v-else>
        <OptionalField
          label="Tolerance"
          positive
          :factor
          :model-value="measurement.tolerance"
          @update:model-value="set({ tolerance: $event })"
        />
        <OptionalField
          label="Filter"
          title="The cut-off wavelength of a Gaussian filter, which takes the noise out"
          positive
          :factor
          :model-value="measurement.filter"
          @update:model-value="set({ filter: $event })"
        />
      </template>
    </div>
    <div v-if="datumNames.length > 0" class="limits">
      <label v-for="(letter, at) in datumNames" :key="letter" class="row">
        <span class="muted">From {{ letter }}</span>
        <select :value="datums[at] ?? ''" @change="setDatum(at, $event)">
          <option value="">none</option>
          <option v-for="face in measurableFaces" :key="face.label">{{ face.name }}</option>
        </select>
      </label>
    </div>
    <p v-if="taken?.error" class="prose danger">{{ taken.error }}</p>
    <p v-else-if="taken?.uncertainty || taken?.note" class="prose muted">
      <template v-if="taken.uncertainty"
        >± {{ figureOf(taken.uncertainty, measurement) }}, one standard deviation.</template
      >
      {{ taken.note }}
    </p>
  </fieldset>
</template>

<style scoped>
fieldset {
  gap: var(--space-1);
  padding: var(--space-1) var(--space-3) var(--space-2);
  background: var(--hover);
  font-size: var(--text-small);
}
.limits {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: var(--space-1);
}
.limits label {
  flex-direction: column;
  align-items: stretch;
  gap: 0;
}
.limits :deep(input) {
  width: 100%;
}
select {
  padding: 0 2px;
}
</style>
