import type { Tool } from '../../state/tools.ts';
import FitList from './FitList.vue';

export const tool: Tool = { panels: [{ place: 'right', order: 900, component: FitList }] };
