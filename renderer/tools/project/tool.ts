import { FileBraces, FilePlus, FolderOpen, Ruler, Save, SaveAll } from '@lucide/vue';
import { activeScan, idle, perform, project } from '../../state/application.ts';
import { native } from '../../state/client.ts';
import type { Tool } from '../../state/tools.ts';
import { guardUnsaved, open, openInUnit, openModel, save, saveAs } from './actions.ts';
import DropTarget from './DropTarget.vue';
import ScanList from './ScanList.vue';
import StartChoices from './StartChoices.vue';

const hasScan = (): boolean => idle.value && !!activeScan.value;

addEventListener('beforeunload', (event) => {
  if (!native && project.value?.modified) event.preventDefault();
});

export const tool: Tool = {
  commands: [
    {
      id: 'newProject',
      title: 'New project',
      icon: FilePlus,
      menu: 'File',
      order: 100,
      enabled: hasScan,
      run: () => guardUnsaved((discard) => perform('newProject', { discard })),
    },
    {
      id: 'open',
      title: 'Open…',
      label: 'Open',
      icon: FolderOpen,
      menu: 'File',
      bar: 'main',
      order: 101,
      shortcuts: ['Ctrl+O'],
      native: true,
      hint: () => 'Open a scan, model or project',
      enabled: () => idle.value,
      run: open,
    },
    {
      id: 'openInUnit',
      title: 'Open in another unit…',
      icon: Ruler,
      menu: 'File',
      order: 102,
      enabled: () => idle.value,
      run: openInUnit,
    },
    {
      id: 'openModel',
      title: 'Open model…',
      icon: FileBraces,
      menu: 'Model',
      order: 102,
      shortcuts: ['Ctrl+Shift+O'],
      native: true,
      enabled: hasScan,
      run: openModel,
    },
    {
      id: 'save',
      title: 'Save',
      label: 'Save',
      icon: Save,
      menu: 'File',
      bar: 'main',
      order: 103,
      shortcuts: ['Ctrl+S'],
      native: true,
      enabled: hasScan,
      run: save,
    },
    {
      id: 'saveAs',
      title: 'Save as…',
      icon: SaveAll,
      menu: 'File',
      order: 104,
      shortcuts: ['Ctrl+Shift+S'],
      native: true,
      enabled: hasScan,
      run: saveAs,
    },
  ],
  panels: [
    { place: 'left', order: 0, component: ScanList },
    { place: 'start', order: 0, component: StartChoices },
    { place: 'window', order: 0, component: DropTarget },
  ],
};
