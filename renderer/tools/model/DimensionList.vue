<script setup lang="ts">
import type { ShownDimension } from '../../state/dimensions.ts';

defineProps<{ dimensions: ShownDimension[] }>();
</script>

<template>
  <dl class="facts inset">
    <template
      v-for="{ field, name, value, uncertainty, unit, isVector, undetermined } in dimensions"
      :key="field"
    >
      <dt>{{ name }}</dt>
      <dd>
        <span :class="{ size: !isVector }">{{ value }}</span>
        <span v-if="undetermined" class="below warning">not determined by the scan</span>
        <span
          v-else-if="uncertainty"
          class="muted number"
          :class="{ below: isVector }"
          title="One standard deviation"
          >{{ ` ± ${uncertainty}${unit}` }}</span
        >
        <span v-else-if="!isVector" class="muted">{{ unit }}</span>
      </dd>
    </template>
  </dl>
</template>

<style scoped>
.size {
  font-weight: 600;
}
.below {
  display: block;
  font-size: var(--text-small);
}
</style>
