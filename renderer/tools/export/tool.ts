import { Cuboid, Download, FileText, Grip } from '@lucide/vue';
import { watchEffect } from 'vue';
import { idle } from '../../state/application.ts';
import { dialogs, showDialog } from '../../state/dialogs.ts';
import { fit } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import { step } from '../../state/workflow.ts';
import { preview } from '../solid/showing.ts';
import { choice, exportFormats, format, sews, type ExportFormat } from './choice.ts';
import ExportDialog from './ExportDialog.vue';
import ExportPanel from './ExportPanel.vue';
import { writeExport } from './write.ts';

async function exportFit(content: ExportFormat['content']): Promise<void> {
  if (format.value.content !== content) {
    choice.format =
      content === 'points' ? exportFormats.find((each) => each.content === content) : undefined;
  }
  if (await showDialog(ExportDialog)) await writeExport();
}

/** Asks only for the file's name. */
function exportAs(extension: string): Promise<void> {
  choice.format = exportFormats.find(({ type }) => type.extensions.includes(extension));
  choice.faces = false;
  return writeExport();
}

watchEffect(() => {
  const asking = dialogs.value.some(({ component }) => component === ExportDialog);
  preview.wanted = sews.value && (asking || step.value === 'export');
  preview.observed = !choice.complete;
});

const enabled = (): boolean => idle.value && !!fit.value;

export const tool: Tool = {
  commands: [
    {
      id: 'export',
      title: 'Export…',
      label: 'Export',
      icon: Download,
      menu: 'File',
      bar: 'main',
      order: 600,
      shortcuts: ['Ctrl+E'],
      native: true,
      hint: () => (fit.value ? 'Export the fitted geometry' : 'Fit a model before exporting'),
      enabled,
      run: () => exportFit('result'),
    },
    {
      id: 'exportStep',
      title: 'Export as STEP…',
      icon: Cuboid,
      menu: 'File',
      order: 600.5,
      enabled,
      run: () => exportAs('step'),
    },
    {
      id: 'exportReport',
      title: 'Export a report…',
      label: 'Report',
      icon: FileText,
      menu: 'File',
      bar: 'measure',
      order: 600.6,
      enabled,
      run: () => exportAs('html'),
    },
    {
      id: 'exportPoints',
      title: 'Export points…',
      icon: Grip,
      menu: 'File',
      order: 601,
      shortcuts: ['Ctrl+Shift+E'],
      native: true,
      enabled,
      run: () => exportFit('points'),
    },
  ],
  panels: [{ place: 'right', order: -5, steps: ['export'], component: ExportPanel }],
};
