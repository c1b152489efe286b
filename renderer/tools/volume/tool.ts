/** The Scan step: a volume's slices, and the settings that give its surface. */
import { ArrowRight, Layers, RefreshCw } from '@lucide/vue';
import type { VoxelBox } from '../../../shared/volume.ts';
import { activeScan } from '../../state/application.ts';
import type { Tool } from '../../state/tools.ts';
import { step } from '../../state/workflow.ts';
import { colours } from '../../viewport/display.ts';
import type { Stroke } from '../../drawing/line-layer.ts';
import ScanFacts from './ScanFacts.vue';
import {
  canUpdate,
  cropped,
  draft,
  fault,
  slicesShown,
  slicesWanted,
  updateSurface,
  volume,
} from './settings.ts';
import { crosshair, mainAxis } from './shown-slice.ts';
import { placeOfVoxel } from './slice.ts';
import SlicePane from './SlicePane.vue';
import VolumePanel from './VolumePanel.vue';

const isVolume = (): boolean => !!activeScan.value?.volume;
const is3D = (): boolean => activeScan.value?.cloud.dimension === 3;

function edgesOf({ min, max }: VoxelBox): number[][] {
  const corner = (bits: number): number[] =>
    placeOfVoxel(
      volume.value!,
      [0, 1, 2].map((axis) => (bits & (1 << axis) ? max : min)[axis]),
    );
  return Array.from({ length: 8 }, (_, bits) =>
    [1, 2, 4].filter((bit) => bits & bit).map((bit) => [...corner(bits), ...corner(bits - bit)]),
  ).flat();
}

/** The crop box, and where in it the slice lies. */
function strokes(): Stroke[] {
  if (!slicesShown.value || !volume.value || fault.value || !is3D()) return [];
  const [axis, index] = [mainAxis.value, crosshair.value[mainAxis.value]];
  const { min, max } = draft.crop;
  const slice = edgesOf({ min: min.with(axis, index), max: max.with(axis, index) });
  const { selected, geometry } = colours.value;
  const box = cropped.value && step.value === 'scan' ? edgesOf(draft.crop) : [];
  return [
    { polylines: box, colour: selected, width: 1.25, opacity: 0.85, hiddenOpacity: 0.2 },
    { polylines: slice, colour: geometry, width: 1, opacity: 0.45, hiddenOpacity: 0.08 },
  ];
}

export const tool: Tool = {
  commands: [
    {
      id: 'resurface',
      title: 'Update surface',
      icon: RefreshCw,
      menu: 'Model',
      order: 300,
      enabled: () => canUpdate.value,
      run: updateSurface,
    },
    {
      id: 'goToSection',
      title: 'Cut a section',
      label: 'Cut a section',
      icon: ArrowRight,
      bar: 'scan',
      order: 410,
      hint: () => 'For a part that a 2D profile describes',
      enabled: is3D,
      run: () => (step.value = 'section'),
    },
    {
      id: 'showSlices',
      title: 'Show the volume’s slices',
      icon: Layers,
      menu: 'View',
      label: 'Slices',
      bar: 'main',
      order: 1202,
      hint: () => 'Check the surface and the solid against a volume’s grey values',
      shortcuts: ['V'],
      enabled: () => isVolume() && step.value !== 'scan' && step.value !== 'section',
      checked: () => slicesShown.value,
      run: () => (slicesWanted.value = !slicesWanted.value),
    },
  ],
  panels: [
    { place: 'left', order: 10, steps: ['scan'], component: VolumePanel },
    { place: 'beside', order: 0, steps: ['scan'], when: isVolume, component: SlicePane },
    {
      place: 'instead',
      order: 0,
      when: () => slicesShown.value && step.value !== 'scan',
      component: SlicePane,
    },
    { place: 'right', order: -20, steps: ['scan'], component: ScanFacts },
  ],
  strokes,
};
