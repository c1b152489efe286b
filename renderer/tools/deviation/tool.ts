import { Thermometer } from '@lucide/vue';
import { watch } from 'vue';
import { fit } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import { step } from '../../state/workflow.ts';
import { solidDrawn } from '../../viewport/display.ts';
import DeviationLabels from './DeviationLabels.vue';
import DeviationLegend from './DeviationLegend.vue';
import { byDeviation } from './range.ts';

watch(step, (now, before) => {
  if (now === 'fit' || before === 'fit') byDeviation.value = now === 'fit';
});

export const tool: Tool = {
  commands: [
    {
      id: 'colourByDeviation',
      title: 'Colour by deviation',
      label: 'Deviation',
      icon: Thermometer,
      menu: 'View',
      bar: 'view',
      order: 1200,
      shortcuts: ['D'],
      enabled: () => !!fit.value,
      checked: () => byDeviation.value,
      run: () => (byDeviation.value = !byDeviation.value),
    },
  ],
  panels: [
    { place: 'view', order: -5, when: () => !solidDrawn.value, component: DeviationLabels },
    { place: 'view', order: 10, when: () => !solidDrawn.value, component: DeviationLegend },
  ],
};
