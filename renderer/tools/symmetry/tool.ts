import type { Tool } from '../../state/tools.ts';
import { patternCommands } from './patterns.ts';
import SymmetryFields from './SymmetryFields.vue';
import SymmetryOffers from './SymmetryOffers.vue';

export const tool: Tool = {
  commands: patternCommands,
  panels: [
    { place: 'selection', order: 60, steps: ['model'], component: SymmetryOffers },
    { place: 'selection', order: 110, steps: ['model'], component: SymmetryFields },
  ],
};
