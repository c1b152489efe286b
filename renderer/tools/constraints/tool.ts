import { result } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import { solidDrawn } from '../../viewport/display.ts';
import { typeIcons } from '../model/icons.ts';
import ConflictPanel from './ConflictPanel.vue';
import ConstraintGlyphs from './ConstraintGlyphs.vue';
import ConstraintOffers from './ConstraintOffers.vue';
import { showGlyphs } from './glyphs.ts';

export const tool: Tool = {
  commands: [
    {
      id: 'showConstraints',
      title: 'Show constraints',
      icon: typeIcons.tangent,
      menu: 'View',
      bar: 'view',
      order: 1110,
      shortcuts: ['K'],
      enabled: () => !!result.value && !solidDrawn.value,
      checked: () => showGlyphs.value,
      run: () => (showGlyphs.value = !showGlyphs.value),
    },
  ],
  panels: [
    { place: 'right', order: -100, component: ConflictPanel },
    { place: 'selection', order: 50, steps: ['model'], component: ConstraintOffers },
    {
      place: 'view',
      order: -10,
      steps: ['model'],
      when: () => !solidDrawn.value,
      component: ConstraintGlyphs,
    },
  ],
};
