import {
  FileBraces,
  FileCog,
  FilePlus,
  FolderOpen,
  Layers,
  Pencil,
  Ruler,
  Save,
  SaveAll,
  Trash2,
} from '@lucide/vue';
import { activeScan, idle, perform, project } from '../../state/application.ts';
import { native } from '../../state/client.ts';
import type { Tool } from '../../state/tools.ts';
import { guardUnsaved, open, openModel, openWithOptions, save, saveAs } from './actions.ts';
import { changeUnit, openFolder, removeScan, renameScan } from './actions.ts';
import DropTarget from './DropTarget.vue';
import ExampleList from './ExampleList.vue';
import ScanList from './ScanList.vue';
import StartChoices from './StartChoices.vue';
import UnitQuestion from './UnitQuestion.vue';
import { canRescale } from './units.ts';

const hasScan = (): boolean => idle.value && !!activeScan.value;

addEventListener('beforeunload', (event) => {
  if (!native && project.value?.modified) event.preventDefault();
});

export const tool: Tool = {
  subject: 'any',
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
      id: 'openFolder',
      title: 'Open a folder of slices…',
      icon: Layers,
      menu: 'File',
      order: 101.5,
      enabled: () => idle.value,
      run: openFolder,
    },
    {
      id: 'renameScan',
      title: 'Rename scan…',
      icon: Pencil,
      menu: 'Edit',
      order: 1950,
      enabled: hasScan,
      run: renameScan,
    },
    {
      id: 'changeUnit',
      title: 'Change unit…',
      icon: Ruler,
      menu: 'Edit',
      order: 1950.5,
      enabled: () => idle.value && canRescale.value,
      run: changeUnit,
    },
    {
      id: 'removeScan',
      title: 'Remove scan',
      icon: Trash2,
      menu: 'Edit',
      order: 1951,
      enabled: hasScan,
      run: removeScan,
    },
    {
      id: 'openInUnit',
      title: 'Open with options…',
      icon: FileCog,
      menu: 'File',
      order: 102,
      enabled: () => idle.value,
      run: openWithOptions,
    },
    {
      id: 'openModel',
      subject: 'scan',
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
    { place: 'view', order: 50, component: UnitQuestion },
    { place: 'start', order: 0, component: StartChoices },
    { place: 'examples', order: 0, component: ExampleList },
    { place: 'window', order: 0, component: DropTarget },
  ],
};
