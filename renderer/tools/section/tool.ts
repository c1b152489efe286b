/** The Section step: a plane through a 3D scan, which gives a 2D scan. */
import { Slice } from '@lucide/vue';
import { computed } from 'vue';
import { activeScan } from '../../state/application.ts';
import { cloud } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import { colours } from '../../viewport/display.ts';
import { cornersOf, outlineOf, sheetOf } from '../../viewport/level-plane.ts';
import { canCreate, createSection, cutting, placed } from './cutting.ts';
import SectionFacts from './SectionFacts.vue';
import SectionHandle from './SectionHandle.vue';
import SectionPane from './SectionPane.vue';
import SectionPanel from './SectionPanel.vue';

const is3D = (): boolean => activeScan.value?.cloud.dimension === 3;
const rectangles = computed(() =>
  cutting.value && cloud.value ? [cornersOf(cloud.value, placed.value)] : [],
);

export const tool: Tool = {
  commands: [
    {
      id: 'createSection',
      title: 'Create section',
      icon: Slice,
      menu: 'Model',
      order: 301,
      enabled: () => canCreate.value,
      run: createSection,
    },
  ],
  panels: [
    { place: 'left', order: 10, steps: ['section'], when: is3D, component: SectionPanel },
    { place: 'left', order: 10, steps: ['section'], when: () => !is3D(), component: SectionFacts },
    { place: 'beside', order: 0, steps: ['section'], when: is3D, component: SectionPane },
    { place: 'view', order: -2, when: () => cutting.value, component: SectionHandle },
  ],
  strokes: () => rectangles.value.map((corners) => outlineOf(corners, colours.value.selected)),
  surfaces: () => rectangles.value.map((corners) => sheetOf(corners, colours.value.selected)),
};
