<script setup lang="ts">
import { computed } from 'vue';
import PanelSection from '../../controls/PanelSection.vue';
import { result } from '../../state/scene.ts';
import { selection } from '../../state/selection.ts';
import { step } from '../../state/workflow.ts';
import CopyTable from './CopyTable.vue';
import { detailsOf } from './details.ts';
import DimensionList from './DimensionList.vue';
import MemberFields from './MemberFields.vue';

/** More than this are counted, not described. */
const MOST_DESCRIBED = 3;

const many = computed(() => selection.value.length > MOST_DESCRIBED);
const selected = computed(() =>
  many.value ? [] : selection.value.flatMap((item) => detailsOf(item) ?? []),
);
const copies = computed(() => selected.value[0]?.copies);
</script>

<template>
  <section aria-label="Selection">
    <PanelSection v-if="many" :title="`${selection.length} selected`"
      ><MemberFields
    /></PanelSection>
    <PanelSection
      v-for="({ title, facts, remark, dimensions }, index) in selected"
      :key="index"
      :title
    >
      <MemberFields v-if="selected.length === 1" />
      <dl v-if="Object.values(facts).some(Boolean)" class="facts inset">
        <template v-for="(value, name) in facts" :key="name">
          <template v-if="value"
            ><dt>{{ name }}</dt>
            <dd class="prose">{{ value }}</dd></template
          >
        </template>
      </dl>
      <DimensionList v-if="dimensions" :dimensions />
      <p v-if="remark" class="inset muted">{{ remark }}</p>
    </PanelSection>
    <CopyTable v-if="copies" :copies />
    <p v-if="selection.length === 0 && result" class="hint muted">
      {{
        step === 'model'
          ? 'Click to select and change. Ctrl adds more.'
          : 'Select in the lists to see dimensions.'
      }}
    </p>
  </section>
</template>

<style scoped>
.facts + .facts {
  padding-top: 0;
}
.hint {
  padding: 6px var(--space-3);
  font-size: var(--text-small);
}
</style>
