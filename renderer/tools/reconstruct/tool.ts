import { SlidersHorizontal, Sparkles, Spline } from '@lucide/vue';
import { activeScan, perform } from '../../state/application.ts';
import { showDialog } from '../../state/dialogs.ts';
import { canEdit } from '../../state/editing.ts';
import { cloud, result } from '../../state/scene.ts';
import { select } from '../../state/selection.ts';
import type { Tool } from '../../state/tools.ts';
import { step } from '../../state/workflow.ts';
import { setMode } from '../segments/modes.ts';
import ModelGuide from './ModelGuide.vue';
import ProposalList from './ProposalList.vue';
import ToleranceDialog from './ToleranceDialog.vue';
import WorkCard from './WorkCard.vue';

async function reconstruct(tolerance?: number, splines?: boolean): Promise<void> {
  step.value = 'model';
  setMode();
  select(undefined);
  await perform('reconstruct', { scanId: activeScan.value!.id, tolerance, splines });
}

export const tool: Tool = {
  commands: [
    {
      id: 'reconstruct',
      title: 'Reconstruct',
      label: 'Reconstruct',
      icon: Sparkles,
      menu: 'Model',
      bar: ['scan', 'model'],
      order: 400,
      hint: () =>
        activeScan.value?.model
          ? 'Find the model afresh. The present one stays among the earlier fits'
          : 'Find the primitives, symmetries and constraints',
      enabled: () => canEdit.value,
      primary: () => !activeScan.value?.model,
      run: () => reconstruct(),
    },
    {
      id: 'reconstructWithTolerance',
      title: 'Reconstruct with a tolerance…',
      icon: SlidersHorizontal,
      menu: 'Model',
      bar: 'model',
      order: 401,
      enabled: () => canEdit.value,
      async run() {
        const tolerance = await showDialog<number>(ToleranceDialog);
        if (tolerance) await reconstruct(tolerance, !!result.value?.freeforms?.length);
      },
    },
    {
      id: 'reconstructWithSplines',
      title: 'Reconstruct with splines',
      icon: Spline,
      menu: 'Model',
      bar: 'model',
      order: 402,
      hint: () => 'Make each flank or lobe of a section one spline, not a run of arcs',
      enabled: () => canEdit.value && cloud.value?.dimension === 2,
      run: () => reconstruct(undefined, true),
    },
  ],
  panels: [
    { place: 'right', order: -50, steps: ['model'], component: ModelGuide },
    { place: 'right', order: 150, steps: ['model'], component: ProposalList },
    { place: 'view', order: 40, component: WorkCard },
  ],
};
