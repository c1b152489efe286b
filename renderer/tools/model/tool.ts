import { SquareDashedMousePointer } from '@lucide/vue';
import { hiddenLabels, segments } from '../../state/segments.ts';
import { selection } from '../../state/selection.ts';
import type { Tool } from '../../state/tools.ts';
import ConstraintList from './ConstraintList.vue';
import MemberLists from './MemberLists.vue';
import SegmentList from './SegmentList.vue';
import SelectionDetails from './SelectionDetails.vue';

export const tool: Tool = {
  commands: [
    {
      id: 'selectAll',
      title: 'Select all segments',
      icon: SquareDashedMousePointer,
      menu: 'Edit',
      order: 1901,
      shortcuts: ['Ctrl+A'],
      enabled: () => segments.value.length > 0,
      run: () =>
        (selection.value = segments.value
          .filter(({ label }) => !hiddenLabels.value.has(label))
          .map(({ label }) => ({ kind: 'segment', label }))),
    },
  ],
  panels: [
    { place: 'left', order: 100, component: MemberLists },
    { place: 'left', order: 200, component: ConstraintList },
    { place: 'left', order: 300, component: SegmentList },
    { place: 'selection', order: 100, steps: ['model', 'fit'], component: SelectionDetails },
  ],
};
