<script setup lang="ts">
import { Check, ChevronRight } from '@lucide/vue';
import { computed } from 'vue';
import CommandBar from '../commands/CommandBar.vue';
import { panelsAt, suits } from '../state/tools.ts';
import { step, steps, stepsDone } from '../state/workflow.ts';

const place = computed(() => steps.findIndex(({ id }) => id === step.value));

function move(by: number, event: KeyboardEvent): void {
  const next = (place.value + by + steps.length) % steps.length;
  step.value = steps[next].id;
  (event.currentTarget as Element).querySelectorAll('button')[next].focus();
}
</script>

<template>
  <div class="strip row">
    <div
      v-if="suits('scan')"
      class="steps"
      role="tablist"
      aria-label="Steps"
      @keydown.right.prevent="move(1, $event)"
      @keydown.left.prevent="move(-1, $event)"
    >
      <template v-for="({ id, title, purpose }, index) in steps" :key="id">
        <ChevronRight v-if="index > 0" class="arrow" aria-hidden="true" />
        <button
          role="tab"
          class="row"
          :title="purpose"
          :aria-selected="id === step"
          :tabindex="id === step ? 0 : -1"
          @click="step = id"
        >
          <span class="mark" :class="{ done: stepsDone[id] }" aria-hidden="true">
            <Check v-if="stepsDone[id]" />
            <template v-else>{{ index + 1 }}</template>
          </span>
          {{ title }}
        </button>
      </template>
    </div>
    <CommandBar :bar="step" role="toolbar" :aria-label="`${steps[place].title} tools`" />
    <component :is="panel" v-for="(panel, index) in panelsAt('strip')" :key="`${step}${index}`" />
    <div v-if="suits('scan')" class="room grow">
      <p class="purpose muted truncate">{{ steps[place].purpose }}</p>
    </div>
  </div>
</template>

<style scoped>
.strip {
  height: 38px;
  overflow: auto hidden;
  padding-right: var(--space-3);
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.steps {
  display: flex;
  flex: none;
  align-items: center;
  height: 100%;
  padding: 0 var(--space-1);
  border-right: 1px solid var(--border);
}
[role='tab'] {
  gap: 6px;
  height: 100%;
  padding: 0 var(--space-2);
  color: var(--text-muted);
  font-weight: 500;
}
[role='tab']:hover {
  color: var(--text);
}
[role='tab'][aria-selected='true'] {
  color: var(--text);
  box-shadow: inset 0 -2px var(--accent);
}
.mark {
  display: grid;
  place-items: center;
  width: 17px;
  height: 17px;
  border: 1px solid var(--border-strong);
  border-radius: 50%;
  font-size: 10px;
  line-height: 1;
}
.mark.done {
  border-color: currentColor;
  color: var(--good);
}
[aria-selected='true'] .mark {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--on-accent);
}
.mark .lucide {
  width: 11px;
  height: 11px;
  stroke-width: 3;
}
.arrow {
  width: 12px;
  color: var(--border-strong);
}
.room {
  container-type: inline-size;
}
@container (width < 250px) {
  .purpose {
    display: none;
  }
}
.purpose {
  font-size: var(--text-small);
  text-align: right;
}
</style>
