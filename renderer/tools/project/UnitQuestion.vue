<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import AppButton from '../../controls/AppButton.vue';
import { activeScan, idle } from '../../state/application.ts';
import { runCommand } from '../../state/commands.ts';
import { confirmed, describeSize, likelierUnit, rescale, unitFactors } from './units.ts';
</script>

<template>
  <section v-if="likelierUnit && activeScan" class="stack floating" aria-label="Unlikely size">
    <h2 class="row"><TriangleAlert class="warning" />Is this scan really {{ describeSize() }}?</h2>
    <p class="muted">
      If its file is in {{ likelierUnit.toLowerCase() }}, it is
      {{ describeSize(unitFactors[likelierUnit]) }}.
    </p>
    <div class="row">
      <AppButton look="primary" :disabled="!idle" @click="rescale(likelierUnit)">
        It is in {{ likelierUnit.toLowerCase() }}
      </AppButton>
      <AppButton :disabled="!idle" @click="runCommand('changeUnit')">Another unit…</AppButton>
      <AppButton @click="confirmed.add(activeScan.id)">The size is right</AppButton>
    </div>
  </section>
</template>

<style scoped>
section {
  position: absolute;
  top: 56px;
  left: 50%;
  width: max-content;
  padding: var(--space-3);
  box-shadow: var(--shadow);
  translate: -50%;
}
</style>
