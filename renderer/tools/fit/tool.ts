import { CircleStop, Play } from '@lucide/vue';
import { currentFit } from '../../../shared/project.ts';
import { activeScan, idle, perform, runningJob } from '../../state/application.ts';
import type { Tool } from '../../state/tools.ts';
import FitSummary from './FitSummary.vue';
import { fitStrokes } from './strokes.ts';
import { fitSurfaces } from './surfaces.ts';

const hasModel = (): boolean => !!activeScan.value?.model;

export const tool: Tool = {
  commands: [
    {
      id: 'fit',
      title: 'Fit',
      label: 'Fit',
      icon: Play,
      menu: 'Model',
      bar: 'main',
      order: 500,
      shortcuts: ['Ctrl+Enter'],
      native: true,
      hint: () => (hasModel() ? 'Fit the model to the scan' : 'Open a scan and a model to fit'),
      enabled: () => idle.value && hasModel(),
      primary: () => hasModel() && !currentFit(activeScan.value!),
      run: () => perform('fit', { scanId: activeScan.value!.id }),
    },
    {
      id: 'cancel',
      subject: 'any',
      title: 'Cancel',
      icon: CircleStop,
      menu: 'Model',
      order: 501,
      shortcuts: ['Escape'],
      enabled: () => !!runningJob.value,
      run: () => perform('cancel', {}),
    },
  ],
  panels: [{ place: 'right', order: 0, component: FitSummary }],
  strokes: fitStrokes,
  surfaces: fitSurfaces,
};
