<script setup lang="ts">
import { CircleAlert, Undo2 } from '@lucide/vue';
import { computed } from 'vue';
import { currentFit } from '../../../shared/project.ts';
import AppButton from '../../controls/AppButton.vue';
import { project } from '../../state/application.ts';
import { runCommand } from '../../state/commands.ts';
import { conflicting } from '../../state/conflict.ts';
import { canEdit, edit } from '../../state/editing.ts';
import { unit } from '../../state/preferences.ts';
import { result, scene } from '../../state/scene.ts';
import { select } from '../../state/selection.ts';
import { step } from '../../state/workflow.ts';
import { nameOfConstraint, operandsOf } from '../model/wording.ts';

const rows = computed(() =>
  conflicting.value.map((index) => ({
    constraint: result.value!.constraints[index],
    index,
    leftOut: result.value?.conflicts?.some((set) => set.at(-1) === index),
  })),
);
const cause = computed(() => scene.value && currentFit(scene.value.scan)?.cause);

function show(index: number): void {
  step.value = 'model';
  select({ kind: 'constraint', index });
}
</script>

<template>
  <section v-if="conflicting.length > 0" class="stack" aria-label="Conflict">
    <h2 class="row danger">
      <CircleAlert />
      {{ conflicting.length > 1 ? 'These cannot all hold' : 'This cannot hold' }}
    </h2>
    <p v-if="cause">Since the edit “{{ cause }}”.</p>
    <ul>
      <li v-for="{ constraint, index, leftOut } in rows" :key="index" class="row">
        <button class="grow" title="Show it" @click="show(index)">
          <span class="truncate" :class="{ danger: leftOut }"
            >{{ nameOfConstraint(constraint, unit) }}{{ leftOut ? ', left out' : '' }}</span
          >
          <span class="operands muted truncate">{{ operandsOf(constraint) }}</span>
        </button>
        <AppButton
          :disabled="!canEdit"
          @click="edit({ kind: 'delete', constraints: [constraint] }, [])"
        >
          Remove
        </AppButton>
      </li>
    </ul>
    <div class="row">
      <p class="operands muted grow">Remove one, or click a dimension to change its value.</p>
      <AppButton
        v-if="project?.undo"
        :icon="Undo2"
        :disabled="!canEdit"
        :title="`Undo: ${project.undo}`"
        @click="runCommand('undo')"
        >Go back</AppButton
      >
    </div>
  </section>
</template>

<style scoped>
section {
  padding: var(--space-2) var(--space-3) var(--space-3);
  border-bottom: 1px solid var(--border);
  background: color-mix(in srgb, var(--danger) 7%, transparent);
  box-shadow: inset 2px 0 var(--danger);
}
ul {
  max-height: 190px;
  overflow-y: auto;
}
li {
  padding: 2px 0;
}
li span {
  display: block;
}
.operands {
  font-size: var(--text-small);
}
</style>
