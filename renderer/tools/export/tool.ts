import { Download, Grip } from '@lucide/vue';
import { idle, project } from '../../state/application.ts';
import { call } from '../../state/client.ts';
import { showDialog } from '../../state/dialogs.ts';
import { notify } from '../../state/notices.ts';
import { fit, scene } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import { writeChosenFile } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import type { ExportChoice } from './choice.ts';
import ExportDialog from './ExportDialog.vue';

async function exportFit(suggested: ExportChoice['content']): Promise<void> {
  const fitId = fit.value!.id;
  const choice = await showDialog<ExportChoice>(ExportDialog, { content: suggested });
  if (!choice) return;
  const { content, type, observed } = choice;
  const { scans, name: projectName } = project.value!;
  const source = scans.length > 1 ? scene.value!.scan.name : projectName;
  // The suffix keeps a table of points from taking the scan's own name.
  const stem = withoutExtension(source) + (content === 'points' ? '-deviations' : '');
  const name = `${stem}.${type.extensions[0]}`;
  const written = await writeChosenFile(
    { title: `Export ${type.name}`, types: [type], name },
    async (path, overwrite) => {
      const { warnings } = await call('export', { fitId, path, content, observed, overwrite });
      if (warnings.length > 0) notify('warning', warnings.join('\n'));
    },
  );
  if (written) notify('good', `Exported ${written}`);
}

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
};
