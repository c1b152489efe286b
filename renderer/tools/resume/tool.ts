/** Picking up earlier work: recent projects, and what a crash left unsaved. */
import { watch } from 'vue';
import { application } from '../../state/application.ts';
import { notify } from '../../state/notices.ts';
import type { Tool } from '../../state/tools.ts';
import RecentProjects from './RecentProjects.vue';
import UnsavedWork from './UnsavedWork.vue';

watch(
  () => application.value?.recoveryFailure,
  (failure) => failure && notify('warning', failure),
);

export const tool: Tool = {
  subject: 'any',
  panels: [
    { place: 'start', order: -10, component: UnsavedWork },
    { place: 'start', order: 10, component: RecentProjects },
    { place: 'right', order: -10, component: UnsavedWork },
  ],
};
