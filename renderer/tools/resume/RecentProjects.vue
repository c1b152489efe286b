<script setup lang="ts">
import { History } from '@lucide/vue';
import ListRow from '../../controls/ListRow.vue';
import { application, idle } from '../../state/application.ts';
import { openPaths } from '../project/actions.ts';
</script>

<template>
  <section v-if="application?.recent.length" class="stack" aria-label="Recent projects">
    <h2>Recent projects</h2>
    <div class="list floating">
      <ListRow
        v-for="{ name, path } in application.recent"
        :key="path"
        :name
        :note="path.slice(0, -name.length)"
        :icon="History"
        :disabled="!idle"
        @click="openPaths([path])"
      />
    </div>
  </section>
</template>

<style scoped>
.list {
  padding: var(--space-1) 0;
}
</style>
