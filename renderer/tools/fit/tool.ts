import { CircleStop, Play } from '@lucide/vue';
import { watch } from 'vue';
import { currentFit } from '../../../shared/project.ts';
import { activeScan, idle, perform, runningJob } from '../../state/application.ts';
import { cloud, result, scene } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import { step } from '../../state/workflow.ts';
import { shown } from '../../viewport/display.ts';
import FitSummary from './FitSummary.vue';
import { fitStrokes } from './strokes.ts';
import { fitSurfaces } from './surfaces.ts';

const hasModel = (): boolean => !!activeScan.value?.model;

// A few fitted features must show through the rest; in a whole model, the rest would look like holes.
watch(
  [cloud, () => 2 * (result.value?.points ?? 0) > (scene.value?.scan.cloud.points ?? 0)],
  ([now, mostlyFitted], [before]) => {
    if (mostlyFitted || now !== before) shown.seeThrough = !mostlyFitted;
  },
);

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
  panels: [
    { place: 'right', order: 0, when: () => step.value !== 'measure', component: FitSummary },
  ],
  strokes: fitStrokes,
  surfaces: fitSurfaces,
};
