/** The Scan step: a volume's slices, and the settings that give its surface. */
import { ArrowRight, RefreshCw } from '@lucide/vue';
import type { VoxelBox } from '../../../shared/volume.ts';
import { activeScan } from '../../state/application.ts';
import type { Tool } from '../../state/tools.ts';
import { step } from '../../state/workflow.ts';
import { colours } from '../../viewport/display.ts';
import type { Stroke } from '../../drawing/line-layer.ts';
import ScanFacts from './ScanFacts.vue';
import { canUpdate, changed, cropped, draft, fault, updateSurface, volume } from './settings.ts';
import { wanted } from './shown-slice.ts';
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
  if (step.value !== 'scan' || !volume.value || fault.value || !is3D()) return [];
  const { axis, index } = wanted.value;
  const { min, max } = draft.crop;
  const slice = edgesOf({ min: min.with(axis, index), max: max.with(axis, index) });
  const { selected, geometry } = colours.value;
  const box = cropped.value ? edgesOf(draft.crop) : [];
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
      order: 310,
      hint: () => 'For a part that a 2D profile describes',
      enabled: is3D,
      primary: () => is3D() && !changed.value,
      run: () => (step.value = 'section'),
    },
    {
      id: 'goToModel',
      title: 'Model the whole scan',
      label: 'Model the whole scan',
      icon: ArrowRight,
      bar: 'scan',
      order: 311,
      run: () => (step.value = 'model'),
    },
  ],
  panels: [
    { place: 'left', order: 10, steps: ['scan'], component: VolumePanel },
    { place: 'beside', order: 0, steps: ['scan'], when: isVolume, component: SlicePane },
    { place: 'right', order: -20, steps: ['scan'], component: ScanFacts },
  ],
  strokes,
};
