import { Cuboid } from '@lucide/vue';
import { watchEffect } from 'vue';
import type { Tool } from '../../state/tools.ts';
import { step, type Step } from '../../state/workflow.ts';
import { solidDrawn } from '../../viewport/display.ts';
import { pointerMode } from '../../viewport/pointer.ts';
import { lastSolid } from './building.ts';
import { solidStrokes, solidSurfaces } from './drawing.ts';
import { sewableFitId, solidShown } from './showing.ts';
import SolidSummary from './SolidSummary.vue';
import SolidSwitch from './SolidSwitch.vue';

const STEPS: Step[] = ['model', 'fit', 'export'];

const offered = (): boolean =>
  !!sewableFitId.value && STEPS.includes(step.value) && !pointerMode.value;

watchEffect(() => (solidDrawn.value = solidShown.value && !!lastSolid.value?.mesh));

export const tool: Tool = {
  commands: [
    {
      id: 'showSolid',
      title: 'Show the solid',
      icon: Cuboid,
      menu: 'View',
      order: 1201,
      shortcuts: ['S'],
      enabled: offered,
      checked: () => solidShown.value,
      run: () => (solidShown.value = !solidShown.value),
    },
  ],
  panels: [
    { place: 'view', order: 20, when: offered, component: SolidSwitch },
    { place: 'right', order: -4, steps: STEPS, component: SolidSummary },
  ],
  strokes: () => (solidDrawn.value ? solidStrokes() : []),
  surfaces: () => (solidDrawn.value ? solidSurfaces() : []),
};
