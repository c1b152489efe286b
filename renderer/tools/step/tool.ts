import { FlipHorizontal2, Focus, SquareDashed } from '@lucide/vue';
import { computed, watch } from 'vue';
import type { Tool } from '../../state/tools.ts';
import { view, viewSize } from '../../viewport/camera.ts';
import { clip } from '../../viewport/clipping.ts';
import { shown } from '../../viewport/display.ts';
import { pointerMode, type PointerMode } from '../../viewport/pointer.ts';
import { frame } from '../../drawing/view.ts';
import { chosen, group, pickedFace, shape, symmetry } from './browsing.ts';
import ChoiceDetails from './ChoiceDetails.vue';
import ClassLegend from './ClassLegend.vue';
import { tints } from './colouring.ts';
import { stepStrokes, stepSurfaces } from './drawing.ts';
import FaceDetails from './FaceDetails.vue';
import { cornersOf, faceAt } from './faces.ts';
import FindingLists from './FindingLists.vue';
import ToleranceBar from './ToleranceBar.vue';

const picking: PointerMode = {
  hint: 'Click a face · Drag to orbit · Right-drag to pan · Scroll to zoom',
  click({ cursor }) {
    pickedFace.value =
      shape.value && view.value && faceAt(shape.value, view.value, cursor, clip.value);
  },
};

watch(
  shape,
  () => {
    if (shape.value) pointerMode.value = picking;
    else if (pointerMode.value === picking) pointerMode.value = undefined;
  },
  { flush: 'post' },
);

const selectedFaces = computed(() => {
  if (group.value) return tints.value.flatMap(({ faces }) => faces);
  return pickedFace.value === undefined ? (symmetry.value?.faces ?? []) : [pickedFace.value];
});

function frameFaces(): void {
  const corners = shape.value ? cornersOf(shape.value, selectedFaces.value) : [];
  if (view.value && viewSize.value && corners.length > 0)
    view.value = frame(view.value, corners, viewSize.value);
}

export const tool: Tool = {
  subject: 'step',
  commands: [
    {
      id: 'frameFaces',
      title: 'Zoom to selection',
      icon: Focus,
      menu: 'View',
      bar: 'view',
      order: 1001,
      shortcuts: ['Z'],
      enabled: () => selectedFaces.value.length > 0,
      run: frameFaces,
    },
    {
      id: 'showPlanesAndAxes',
      title: 'Show planes and axes',
      icon: FlipHorizontal2,
      menu: 'View',
      bar: 'view',
      order: 1104,
      shortcuts: ['Y'],
      checked: () => shown.symmetries,
      run: () => (shown.symmetries = !shown.symmetries),
    },
    {
      id: 'deselectFaces',
      title: 'Select nothing',
      icon: SquareDashed,
      menu: 'Edit',
      order: 1900,
      shortcuts: ['Escape'],
      enabled: () => !!chosen.value || pickedFace.value !== undefined,
      run: () => (chosen.value = pickedFace.value = undefined),
    },
  ],
  panels: [
    { place: 'strip', order: 0, component: ToleranceBar },
    { place: 'left', order: 100, component: FindingLists },
    { place: 'right', order: 0, component: FaceDetails },
    { place: 'right', order: 10, component: ChoiceDetails },
    { place: 'view', order: 10, component: ClassLegend },
  ],
  strokes: stepStrokes,
  surfaces: stepSurfaces,
};
