<script setup lang="ts">
import AppButton from '../../controls/AppButton.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { canEdit } from '../../state/editing.ts';
import { result } from '../../state/scene.ts';
import { nameOfType } from '../model/wording.ts';
import { chosenFaces, DATUM_NAMES, datums, measure, offers, toggleDatum } from './offers.ts';
</script>

<template>
  <PanelSection title="Measure">
    <template v-if="chosenFaces.length > 0" #actions>
      <span class="muted truncate">
        {{
          chosenFaces.length > 2
            ? `${chosenFaces.length} faces`
            : chosenFaces.map(({ name }) => name).join(', ')
        }}
      </span>
    </template>
    <p v-if="!result" class="inset muted">
      There are no faces to measure yet. Press Nominal, or go to Model and press Reconstruct.
    </p>
    <p v-else-if="chosenFaces.length === 0" class="inset muted">
      Click a face to measure it, or to make it a datum. Hold Ctrl to pick a second.
    </p>
    <div v-else class="buttons inset">
      <AppButton
        v-for="{ type, lacksDatum } in offers"
        :key="type"
        :disabled="!canEdit || lacksDatum"
        :title="lacksDatum ? 'First make another face a datum' : undefined"
        @click="measure(type)"
      >
        {{ nameOfType(type) }}
      </AppButton>
    </div>
    <div v-if="chosenFaces.length === 1" class="buttons inset">
      <AppButton
        v-for="(name, at) in DATUM_NAMES"
        :key="name"
        :aria-pressed="datums[at] === chosenFaces[0]"
        :title="`Take new measurements from this face, as datum ${name}`"
        @click="toggleDatum(at)"
      >
        Datum {{ name }}
      </AppButton>
    </div>
  </PanelSection>
</template>

<style scoped>
.buttons {
  display: flex;
  flex-wrap: wrap;
  gap: var(--space-1);
}
.buttons .button {
  flex: auto;
  height: var(--row-height);
  padding: 0 6px;
  font-size: var(--text-small);
}
</style>
