import { Columns2 } from '@lucide/vue';
import { call } from '../../state/client.ts';
import { showDialog } from '../../state/dialogs.ts';
import { canEdit } from '../../state/editing.ts';
import { fit } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import CopyChart from './CopyChart.vue';
import FreeFitDialog from './FreeFitDialog.vue';

export const tool: Tool = {
  commands: [
    {
      id: 'compareWithFreeFit',
      title: 'Compare with the free fit…',
      label: 'Free fit',
      icon: Columns2,
      menu: 'Model',
      bar: 'fit',
      order: 550,
      hint: () => 'Each segment fitted alone, beside the symmetric, constrained fit',
      enabled: () => canEdit.value && !!fit.value,
      async run() {
        const { id: fitId, result } = fit.value!;
        const [free, offsets] = await Promise.all([
          call('freeFit', { fitId }),
          call('copyOffsets', { fitId }),
        ]);
        await showDialog(FreeFitDialog, { result, free, offsets });
      },
    },
  ],
  panels: [{ place: 'right', order: 50, steps: ['fit'], component: CopyChart }],
};
