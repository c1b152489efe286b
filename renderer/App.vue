<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import NoticeStack from './panels/NoticeStack.vue';
import StartScreen from './panels/StartScreen.vue';
import StatusBar from './panels/StatusBar.vue';
import ToolBar from './panels/ToolBar.vue';
import WorkflowStrip from './panels/WorkflowStrip.vue';
import { activeScan, application, project } from './state/application.ts';
import { dialogs } from './state/dialogs.ts';
import { panelsAt } from './state/tools.ts';
import ScanViewport from './viewport/ScanViewport.vue';

const beside = computed(() => panelsAt('beside').at(0));
const instead = computed(() => panelsAt('instead').at(0));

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
      <aside v-else class="right" aria-label="Results">
        <component :is="panel" v-for="(panel, index) in panelsAt('right')" :key="index" />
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
.left {
  border-right: 1px solid var(--border);
}
.right {
  border-left: 1px solid var(--border);
}
</style>
