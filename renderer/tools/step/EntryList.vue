<script setup lang="ts">
import ListRow from '../../controls/ListRow.vue';
import { choose, chosen } from './browsing.ts';
import type { Entry } from './entries.ts';
import LongList from './LongList.vue';

defineProps<{ entries: Entry[]; rows: number; empty: string }>();
</script>

<template>
  <LongList v-if="entries.length > 0" v-slot="{ item }" :items="entries" :rows>
    <ListRow
      :name="item.name"
      :note="item.note"
      :icon="item.icon"
      :selected="item === chosen"
      @click="choose(item)"
    >
      {{ item.value }}
    </ListRow>
  </LongList>
  <p v-else class="inset muted">{{ empty }}</p>
</template>
