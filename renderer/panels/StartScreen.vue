<script setup lang="ts">
import logo from '../../resources/icons/icon.svg';
import { panelsAt } from '../state/tools.ts';
</script>

<template>
  <main>
    <div class="page stack">
      <header class="row">
        <img :src="logo" alt="" width="48" height="48" />
        <div>
          <h1>Nfold</h1>
          <p class="muted">Exact, symmetric CAD geometry from CT scans and point clouds.</p>
        </div>
      </header>
      <component :is="panel" v-for="(panel, index) in panelsAt('start')" :key="index" />
    </div>
  </main>
</template>

<style scoped>
main {
  display: flex;
  overflow: auto;
}
.page {
  width: 700px;
  margin: auto;
  padding: var(--space-6);
  gap: var(--space-6);
}
header {
  gap: var(--space-3);
}
h1 {
  font-size: 20px;
  letter-spacing: -0.01em;
}
</style>
