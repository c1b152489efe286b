import { Thermometer } from '@lucide/vue';
import { fit } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import DeviationLegend from './DeviationLegend.vue';
import { byDeviation } from './range.ts';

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
  panels: [{ place: 'view', order: 10, component: DeviationLegend }],
};
