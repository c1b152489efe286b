<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import AppButton from '../../controls/AppButton.vue';
import { idle } from '../../state/application.ts';
import { runCommand } from '../../state/commands.ts';

const formats = {
  'CT volumes': 'TIFF, BMP, DICOM, VGI, PCR, NRRD, raw…',
  'Point clouds': 'CSV, XYZ, PLY, PCD, PTX, LAS',
  Meshes: 'STL, OBJ, PLY, OFF, 3MF',
  'CAD models': 'STEP',
};
</script>

<template>
  <div class="drop stack floating">
    <h2 class="row"><FileUp class="symbol muted" />Drop a scan or a project here</h2>
    <div class="row">
      <AppButton look="primary" :disabled="!idle" @click="runCommand('open')"
        >Choose a file…</AppButton
      >
      <AppButton :disabled="!idle" @click="runCommand('openFolder')"
        >Choose a folder of slices…</AppButton
      >
    </div>
    <dl class="muted">
      <template v-for="(names, kind) in formats" :key="kind">
        <dt>{{ kind }}</dt>
        <dd>{{ names }}</dd>
      </template>
    </dl>
  </div>
</template>

<style scoped>
.drop {
  flex: 1;
  align-items: center;
  justify-content: center;
  gap: var(--space-3);
  padding: var(--space-4);
  border: 1px dashed var(--border-strong);
}
h2 {
  font-size: var(--text-large);
}
.symbol {
  width: 24px;
  height: 24px;
  stroke-width: 1.4;
}
dl {
  display: grid;
  grid-template-columns: auto auto;
  gap: 1px var(--space-3);
  font-size: var(--text-small);
}
dt {
  color: var(--text);
}
</style>
