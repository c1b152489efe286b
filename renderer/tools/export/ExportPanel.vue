<script setup lang="ts">
import AppButton from '../../controls/AppButton.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { idle } from '../../state/application.ts';
import { dialogs } from '../../state/dialogs.ts';
import { fit } from '../../state/scene.ts';
import ExportDialog from './ExportDialog.vue';
import ExportForm from './ExportForm.vue';
import { writeExport } from './write.ts';
</script>

<template>
  <PanelSection
    v-if="!dialogs.some(({ component }) => component === ExportDialog)"
    title="File to write"
  >
    <div v-if="fit" class="stack inset">
      <ExportForm />
      <AppButton look="primary" :disabled="!idle" @click="writeExport">Export…</AppButton>
    </div>
    <p v-else class="inset muted">
      There is nothing to export yet. Go to Model and press Reconstruct.
    </p>
  </PanelSection>
</template>
