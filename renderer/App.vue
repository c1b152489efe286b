<script setup lang="ts">
import { computed, watchEffect, type Component } from 'vue';
import NoticeStack from './panels/NoticeStack.vue';
import StartScreen from './panels/StartScreen.vue';
import StatusBar from './panels/StatusBar.vue';
import ToolBar from './panels/ToolBar.vue';
import WorkflowStrip from './panels/WorkflowStrip.vue';
import { activeScan, application, project } from './state/application.ts';
import { dialogs } from './state/dialogs.ts';
import { panelsAt, tools } from './state/tools.ts';
import ScanViewport from './viewport/ScanViewport.vue';

const beside = computed(() => panelsAt('beside').at(0));
const instead = computed(() => panelsAt('instead').at(0));

/** A panel keeps its state while others come and go. */
const keyOf = (panel: Component): number =>
  tools.value
    .flatMap(({ panels = [] }) => panels)
    .findIndex(({ component }) => component === panel);

watchEffect(() => {
  const { name, modified } = project.value ?? {};
  document.title = activeScan.value ? `${modified ? '• ' : ''}${name} – Nfold` : 'Nfold';
});
</script>

<template>
  <div class="window">
    <ToolBar />
    <main v-if="activeScan" class="workspace" :class="{ split: beside, widened: instead }">
      <WorkflowStrip class="across" />
      <component :is="instead" v-if="instead" class="left" />
      <aside v-else class="left" aria-label="Project">
        <component :is="panel" v-for="(panel, index) in panelsAt('left')" :key="index" />
      </aside>
      <ScanViewport />
      <component :is="beside" v-if="beside" class="right" />
      <aside v-else class="right parted" aria-label="Results">
        <div class="results">
          <component :is="panel" v-for="panel in panelsAt('right')" :key="keyOf(panel)" />
        </div>
        <div class="docked">
          <component :is="panel" v-for="panel in panelsAt('selection')" :key="keyOf(panel)" />
        </div>
      </aside>
    </main>
    <StartScreen v-else-if="application" />
    <main v-else />
    <StatusBar />
  </div>
  <NoticeStack />
  <component :is="panel" v-for="(panel, index) in panelsAt('window')" :key="index" />
  <component
    :is="dialog.component"
    v-for="dialog in dialogs"
    :key="dialog.key"
    v-bind="dialog.props"
  />
</template>

<style scoped>
.window {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
  height: 100%;
}
.workspace {
  display: grid;
  grid-template: auto minmax(0, 1fr) / var(--panel-width) minmax(0, 1fr) var(--panel-width);
}
.split {
  grid-template-columns: var(--panel-width) minmax(0, 1fr) minmax(0, 1fr);
}
.widened {
  grid-template-columns: minmax(0, 4fr) minmax(0, 5fr) var(--panel-width);
}
.across {
  grid-column: 1 / -1;
}
aside {
  overflow: hidden auto;
  background: var(--surface);
}
.parted {
  display: flex;
  flex-direction: column;
}
.parted > div {
  overflow: hidden auto;
}
.results {
  flex: 1;
}
.docked {
  max-height: 50%;
  box-shadow: 0 -1px var(--border-strong);
}
.left {
  border-right: 1px solid var(--border);
}
.right {
  border-left: 1px solid var(--border);
}
</style>
