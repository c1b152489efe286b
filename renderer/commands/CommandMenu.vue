<script setup lang="ts">
import { Check } from '@lucide/vue';
import { useId, useTemplateRef, type Component } from 'vue';
import { isEnabled, runCommand, shortcutOf } from '../state/commands.ts';
import type { Command } from '../state/tools.ts';
import AppButton from '../controls/AppButton.vue';

/** Each group is a column, under its name. */
defineProps<{ label: string; icon: Component; groups: Record<string, Command[]> }>();
const id = useId();
const menu = useTemplateRef('menu');

function placeUnder(event: MouseEvent): void {
  const { left, bottom } = (event.currentTarget as Element).getBoundingClientRect();
  Object.assign(menu.value!.style, { left: `${left}px`, top: `${bottom + 4}px` });
}

function moveFocus(step: number): void {
  const items = [...menu.value!.querySelectorAll<HTMLElement>('button:enabled')];
  items.at((items.indexOf(document.activeElement as HTMLElement) + step) % items.length)?.focus();
}

function choose(command: Command): void {
  menu.value?.hidePopover();
  void runCommand(command.id);
}
</script>

<template>
  <div @keydown.down.prevent="moveFocus(1)" @keydown.up.prevent="moveFocus(-1)">
    <AppButton
      :icon
      look="quiet"
      class="opener"
      :aria-label="label"
      :title="label"
      aria-haspopup="menu"
      :popovertarget="id"
      @click="placeUnder"
    />
    <div :id ref="menu" popover role="menu" :aria-label="label">
      <div v-for="(group, name) in groups" :key="name" role="group" :aria-label="name">
        <h3 class="muted">{{ name }}</h3>
        <button
          v-for="command in group"
          :key="command.id"
          class="item row"
          :role="command.checked ? 'menuitemcheckbox' : 'menuitem'"
          :aria-checked="command.checked?.()"
          :disabled="!isEnabled(command)"
          @click="choose(command)"
        >
          <component :is="command.checked?.() ? Check : command.icon" class="muted" />
          <span class="grow">{{ command.title }}</span>
          <kbd class="muted">{{ shortcutOf(command) }}</kbd>
        </button>
      </div>
    </div>
  </div>
</template>

<style scoped>
.opener {
  vertical-align: top;
}
[popover] {
  inset: auto;
  max-height: calc(100vh - 100px);
  padding: var(--space-1);
  gap: var(--space-2);
  border: 1px solid var(--border);
  border-radius: var(--radius-large);
  background: var(--raised);
  color: inherit;
  box-shadow: var(--shadow);
}
:popover-open {
  display: flex;
}
h3 {
  padding: 6px var(--space-2);
  font-size: var(--text-small);
}
.item {
  width: 100%;
  height: var(--control-height);
  padding: 0 var(--space-2);
  border-radius: var(--radius);
  white-space: nowrap;
}
.item:hover:enabled {
  background: var(--hover);
}
.item:disabled {
  opacity: 0.42;
}
kbd {
  margin-left: var(--space-4);
  font: var(--text-small) var(--font);
}
</style>
