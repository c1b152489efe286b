<script setup lang="ts">
import { computed } from 'vue';
import PanelSection from '../../controls/PanelSection.vue';
import { result } from '../../state/scene.ts';
import { selection } from '../../state/selection.ts';
import CopyTable from './CopyTable.vue';
import { detailsOf } from './details.ts';
import DimensionList from './DimensionList.vue';

const selected = computed(() => selection.value.flatMap((item) => detailsOf(item) ?? []));
</script>

<template>
  <section aria-label="Selection">
    <PanelSection
      v-for="({ title, facts, remark, dimensions }, index) in selected"
      :key="index"
      :title
    >
      <dl class="facts inset">
        <template v-for="(value, name) in facts" :key="name">
          <template v-if="value"
            ><dt>{{ name }}</dt>
            <dd class="prose">{{ value }}</dd></template
          >
        </template>
      </dl>
      <DimensionList v-if="dimensions" :dimensions class="dimensions" />
      <p v-if="remark" class="inset muted">{{ remark }}</p>
    </PanelSection>
    <CopyTable v-if="selected[0]?.copies" :copies="selected[0].copies" />
    <p v-if="selected.length === 0 && result" class="hint muted">
      Select a primitive, symmetry or constraint, in the view or in the lists, to see its dimensions
      and their uncertainty.
    </p>
  </section>
</template>

<style scoped>
.dimensions {
  padding-top: 0;
}
.hint {
  padding: var(--space-3);
}
</style>
