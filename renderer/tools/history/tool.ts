import { Redo2, Undo2 } from '@lucide/vue';
import { idle, perform, project } from '../../state/application.ts';
import type { Tool } from '../../state/tools.ts';

export const tool: Tool = {
  subject: 'any',
  commands: [
    {
      id: 'undo',
      title: 'Undo',
      icon: Undo2,
      menu: 'Edit',
      bar: 'main',
      order: 200,
      shortcuts: ['Ctrl+Z'],
      native: true,
      hint: () => project.value?.undo && `Undo: ${project.value.undo}`,
      enabled: () => idle.value && !!project.value?.undo,
      run: () => perform('undo', {}),
    },
    {
      id: 'redo',
      title: 'Redo',
      icon: Redo2,
      menu: 'Edit',
      bar: 'main',
      order: 201,
      shortcuts: ['Ctrl+Shift+Z', 'Ctrl+Y'],
      native: true,
      hint: () => project.value?.redo && `Redo: ${project.value.redo}`,
      enabled: () => idle.value && !!project.value?.redo,
      run: () => perform('redo', {}),
    },
  ],
};
