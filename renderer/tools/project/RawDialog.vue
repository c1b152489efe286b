<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ReadOptions } from '../../../shared/scan-options.ts';
import { voxelTypes } from '../../../shared/volume.ts';
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';
import { formatCount, parseNumber } from '../../controls/quantity.ts';
import { bytesOf, guessRaw } from './raw-guess.ts';

const { name, bytes, unit } = defineProps<{ name: string; bytes: number; unit: string }>();
const emit = defineEmits<{ close: [options?: ReadOptions] }>();

const sides = ['Columns', 'Rows', 'Slices'];
const guess = guessRaw(name, bytes);
const typedSize = ref(guess.size?.map(String) ?? ['', '', '']);
const type = ref(guess.type);
const bigEndian = ref(false);
const typedVoxel = ref('');

const size = computed(() =>
  typedSize.value.map((text) => (/^\s*\d+\s*$/.test(text) ? Number(text) : 0)),
);
const needed = computed(() => size.value.reduce((all, side) => all * side, bytesOf(type.value)));
const voxel = computed(() => parseNumber(typedVoxel.value) ?? 0);
const badVoxel = computed(() => !!typedVoxel.value.trim() && voxel.value <= 0);
const ready = computed(() => needed.value > 0 && needed.value === bytes && !badVoxel.value);

function submit(): void {
  const given = voxel.value ? [voxel.value] : undefined;
  emit('close', { size: size.value, type: type.value, bigEndian: bigEndian.value, voxel: given });
}
</script>

<template>
  <AppDialog :title="`Describe ${name}`" @cancel="emit('close')" @submit="submit">
    <p class="muted">A raw volume does not say how its voxels are laid out.</p>
    <div class="fields">
      <label v-for="(side, axis) in sides" :key="side">
        {{ side }}
        <input v-model="typedSize[axis]" type="text" inputmode="numeric" :autofocus="axis === 0" />
      </label>
      <label>
        Type
        <select v-model="type">
          <option v-for="each in voxelTypes" :key="each">{{ each }}</option>
        </select>
      </label>
      <label>
        Byte order
        <select v-model="bigEndian" :disabled="bytesOf(type) === 1">
          <option :value="false">Little-endian</option>
          <option :value="true">Big-endian</option>
        </select>
      </label>
      <label>
        Voxel size, {{ unit }}
        <input
          v-model="typedVoxel"
          type="text"
          inputmode="decimal"
          placeholder="or set it later"
          :aria-invalid="badVoxel"
        />
      </label>
    </div>
    <p v-if="needed === 0" class="muted">The file holds {{ formatCount(bytes, 'byte') }}.</p>
    <p v-else-if="needed === bytes" class="good">
      That matches the file’s {{ formatCount(bytes, 'byte') }}.
    </p>
    <p v-else class="warning">
      That takes {{ formatCount(needed, 'byte') }}, but the file holds {{ formatCount(bytes) }}.
    </p>
    <template #actions>
      <AppButton type="submit" look="primary" :disabled="!ready">Open</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: var(--space-3) var(--space-2);
}
label {
  display: flex;
  flex-direction: column;
  gap: var(--space-1);
}
</style>
