import type { Tool } from '../../state/tools.ts';
import ConstraintList from './ConstraintList.vue';
import MemberLists from './MemberLists.vue';
import SegmentList from './SegmentList.vue';
import SelectionDetails from './SelectionDetails.vue';

export const tool: Tool = {
  panels: [
    { place: 'left', order: 100, component: MemberLists },
    { place: 'left', order: 200, component: ConstraintList },
    { place: 'left', order: 300, component: SegmentList },
    { place: 'right', order: 100, component: SelectionDetails },
  ],
};
