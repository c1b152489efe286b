import { cloud, fit } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import ScanGroups from './ScanGroups.vue';

const when = (): boolean => !!fit.value && cloud.value?.dimension === 3;

export const tool: Tool = {
  panels: [{ place: 'left', order: 250, steps: ['model', 'fit'], when, component: ScanGroups }],
};
