<script setup lang="ts">
import { Sparkles, WandSparkles } from '@lucide/vue';
import AppButton from '../../controls/AppButton.vue';
import PanelSection from '../../controls/PanelSection.vue';
import { runCommand } from '../../state/commands.ts';
import { canEdit } from '../../state/editing.ts';
import { model, scene } from '../../state/scene.ts';
</script>

<template>
  <PanelSection v-if="scene && !model" title="Model">
    <div class="stack inset">
      <p class="muted">
        Let Nfold find the primitives, symmetries and constraints. You can correct all of them
        afterwards.
      </p>
      <AppButton
        look="primary"
        :icon="Sparkles"
        :disabled="!canEdit"
        @click="runCommand('reconstruct')"
      >
        Reconstruct the model
      </AppButton>
      <p class="muted">
        Or click each {{ scene.cloud.dimension === 3 ? 'face' : 'line and arc' }} yourself, then
        select some to constrain or repeat them.
      </p>
      <AppButton :icon="WandSparkles" :disabled="!canEdit" @click="runCommand('grow')">
        Model by hand
      </AppButton>
    </div>
  </PanelSection>
</template>
