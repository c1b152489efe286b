<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { canEdit, chosenLabels, edit } from '../../state/editing.ts';
import { cloud } from '../../state/scene.ts';
import { faces, segments } from '../../state/segments.ts';
import { selection, type Selectable } from '../../state/selection.ts';
import { typesOf } from '../../../shared/geometry.ts';
import { nameOfType } from './wording.ts';

const owners = computed(() => {
  const chosen = new Set(chosenLabels.value);
  return new Set(segments.value.filter(({ label }) => chosen.has(label)).map((s) => s.primitive));
});
const id = computed(() => {
  const [item, other] = selection.value;
  if (!item || other) return undefined;
  return 'id' in item ? item.id : [...owners.value][0];
});
const type = computed(() => {
  const types = [...owners.value].map(
    (owner) => faces.value.find((primitive) => primitive.id === owner)?.type ?? 'none',
  );
  return new Set(types).size === 1 ? types[0] : 'mixed';
});

// Bound to the id itself, the field would lose what is being typed whenever a refit arrives.
const typed = ref(id.value);
watch(id, (now) => (typed.value = now));

async function rename({ target }: Event): Promise<void> {
  const field = target as HTMLInputElement;
  const [former, name] = [id.value ?? '', field.value.trim()];
  const next = selection.value.map((item) => ('id' in item ? { ...item, id: name } : item));
  field.blur();
  if (!name || name === former || !(await edit({ kind: 'rename', id: former, name }, next))) {
    typed.value = id.value;
  }
}

async function retype({ target }: Event): Promise<void> {
  const field = target as HTMLSelectElement;
  const labels = chosenLabels.value;
  const next = labels.map((label): Selectable => ({ kind: 'segment', label }));
  const wanted = field.value === 'best' ? undefined : (field.value as PrimitiveType | 'none');
  field.blur();
  await edit(
    wanted === 'none' ? { kind: 'release', labels } : { kind: 'retype', labels, type: wanted },
    next,
  );
  field.value = type.value;
}
</script>

<template>
  <div v-if="id || chosenLabels.length > 0" class="fields row inset">
    <input
      v-if="id"
      :key="id"
      v-model="typed"
      type="text"
      class="grow"
      aria-label="Name"
      title="Name"
      maxlength="60"
      spellcheck="false"
      :disabled="!canEdit"
      @change="rename"
    />
    <select
      v-if="chosenLabels.length > 0 && cloud"
      class="grow"
      aria-label="Type"
      title="Type"
      :value="type"
      :disabled="!canEdit"
      @change="retype"
    >
      <option v-if="type === 'mixed'" value="mixed" disabled>Several types</option>
      <option v-if="type === 'spline' || type === 'patch'" :value="type" disabled>
        {{ nameOfType(type) }}
      </option>
      <option v-for="each in typesOf(cloud.dimension)" :key="each" :value="each">
        {{ nameOfType(each) }}
      </option>
      <option value="best">Best type</option>
      <option value="none">No primitive</option>
    </select>
  </div>
</template>

<style scoped>
.fields {
  gap: var(--space-1);
  padding-top: 0;
}
.fields > * {
  flex: 1 1 50%;
}
</style>
