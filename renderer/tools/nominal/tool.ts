import { DraftingCompass } from '@lucide/vue';
import { fileTypes } from '../../../shared/api.ts';
import { activeScan, perform } from '../../state/application.ts';
import { canEdit } from '../../state/editing.ts';
import type { Tool } from '../../state/tools.ts';
import { step } from '../../state/workflow.ts';
import { chooseFilesToOpen } from '../files/choose.ts';
import NominalTable from './NominalTable.vue';

export const tool: Tool = {
  commands: [
    {
      id: 'fitNominal',
      title: 'Fit to a nominal…',
      label: 'Nominal',
      icon: DraftingCompass,
      menu: 'Model',
      bar: ['fit', 'measure'],
      order: 551,
      hint: () => 'Take the model from a DXF, a STEP file or an earlier result, and compare',
      enabled: () => canEdit.value,
      async run() {
        const [path] = await chooseFilesToOpen({
          title: 'Choose a nominal',
          types: fileTypes.nominal,
        });
        if (!path) return;
        await perform('fitNominal', { scanId: activeScan.value!.id, path });
        if (step.value !== 'measure') step.value = 'fit';
      },
    },
  ],
  panels: [{ place: 'right', order: 40, steps: ['fit'], component: NominalTable }],
};
