<script setup lang="ts">
import logo from '../../resources/icons/icon.svg';
import { panelsAt } from '../state/tools.ts';
</script>

<template>
  <main>
    <div class="page">
      <header class="row">
        <img :src="logo" alt="" width="48" height="48" />
        <div>
          <h1>Nfold</h1>
          <p class="muted">Exact, symmetric CAD geometry from CT scans and point clouds.</p>
        </div>
      </header>
      <div v-for="place in ['start', 'examples'] as const" :key="place" class="column stack">
        <component :is="panel" v-for="(panel, index) in panelsAt(place)" :key="index" />
      </div>
    </div>
  </main>
</template>

<style scoped>
main {
  display: flex;
  overflow: auto;
}
.page {
  display: grid;
  grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  width: 920px;
  margin: auto;
  padding: var(--space-6);
  gap: var(--space-6) var(--space-4);
}
.column {
  gap: var(--space-4);
}
header {
  grid-column: 1 / -1;
  gap: var(--space-3);
}
h1 {
  font-size: 20px;
  letter-spacing: -0.01em;
}
</style>
