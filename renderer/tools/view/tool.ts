import {
  Blend,
  Box,
  Expand,
  Focus,
  Grip,
  Moon,
  Ruler,
  Scan,
  Scissors,
  Spline,
  Square,
  SquareDashed,
  FlipHorizontal2,
  CircleDashed,
} from '@lucide/vue';
import type { Component } from 'vue';
import { theme, unit } from '../../state/preferences.ts';
import { cloud, fit, labels, model } from '../../state/scene.ts';
import { highlight, select, selection } from '../../state/selection.ts';
import type { Command, Tool } from '../../state/tools.ts';
import { frameModel, frameScan, frameSelection } from '../../viewport/camera.ts';
import { chosenClip, toolClip } from '../../viewport/clipping.ts';
import { colours, lookedAt, shown, solidDrawn } from '../../viewport/display.ts';
import { cornersOf, outlineOf } from '../../viewport/level-plane.ts';
import { standardViews } from '../../drawing/view.ts';
import { toggleClip } from './clip.ts';
import ClipControls from './ClipControls.vue';
import PlaceMark from './PlaceMark.vue';
import StandardViews from './StandardViews.vue';
import ViewScale from './ViewScale.vue';

const standardViewCommands = Object.entries(standardViews).map(
  ([name, orientation], index): Command => ({
    id: `look${name}`,
    title: `${name} view`,
    icon: name === 'Isometric' ? Box : Square,
    order: 1010 + index,
    shortcuts: [String(index)],
    enabled: () => cloud.value?.dimension === 3,
    run: () => frameScan(orientation),
  }),
);

const layers: [keyof typeof shown, string, Component, string, { value: unknown }][] = [
  ['points', 'Show points', Grip, 'P', cloud],
  ['unfitted', 'Show points outside the model', CircleDashed, 'U', labels],
  ['seeThrough', 'See through points outside the model', Blend, 'X', model],
  ['geometry', 'Show fitted geometry', Spline, 'G', fit],
  ['symmetries', 'Show symmetries', FlipHorizontal2, 'Y', fit],
];
const layerCommands = layers.map(([layer, title, icon, shortcut, needed], index): Command => ({
  id: `show-${layer}`,
  subject: 'scan',
  title,
  icon,
  menu: 'View',
  bar: 'view',
  order: 1100 + index,
  shortcuts: [shortcut],
  enabled: () => !!needed.value && !solidDrawn.value,
  checked: () => shown[layer],
  run: () => (shown[layer] = !shown[layer]),
}));

export const tool: Tool = {
  subject: 'any',
  commands: [
    {
      id: 'frameScan',
      title: 'Zoom to scan',
      icon: Scan,
      menu: 'View',
      bar: 'view',
      order: 1000,
      shortcuts: ['F', 'Home'],
      enabled: () => !!cloud.value,
      run: () => frameScan(),
    },
    {
      id: 'frameSelection',
      subject: 'scan',
      title: 'Zoom to selection',
      icon: Focus,
      menu: 'View',
      bar: 'view',
      order: 1001,
      shortcuts: ['Z'],
      enabled: () => highlight.value.labels.size > 0,
      run: frameSelection,
    },
    {
      id: 'frameModel',
      subject: 'scan',
      title: 'Zoom to whole model',
      icon: Expand,
      menu: 'View',
      bar: 'view',
      order: 1002,
      shortcuts: ['Shift+F'],
      enabled: () => !!fit.value,
      run: frameModel,
    },
    ...standardViewCommands,
    ...layerCommands,
    {
      id: 'clip',
      title: 'Clip to see inside',
      icon: Scissors,
      menu: 'View',
      bar: 'view',
      order: 1200,
      shortcuts: ['C'],
      enabled: () => cloud.value?.dimension === 3 && !toolClip.value,
      checked: () => !!chosenClip.value,
      run: toggleClip,
    },
    {
      id: 'deselect',
      subject: 'scan',
      title: 'Select nothing',
      icon: SquareDashed,
      menu: 'Edit',
      order: 1900,
      shortcuts: ['Escape'],
      enabled: () => selection.value.length > 0 || !!lookedAt.value?.marked,
      run() {
        select(undefined);
        lookedAt.value = undefined;
      },
    },
    {
      id: 'inches',
      title: 'Show lengths in inches',
      icon: Ruler,
      menu: 'View',
      bar: 'end',
      order: 2000,
      checked: () => unit.value === 'in',
      run: () => (unit.value = unit.value === 'in' ? 'mm' : 'in'),
    },
    {
      id: 'theme',
      title: 'Dark theme',
      icon: Moon,
      menu: 'View',
      bar: 'end',
      order: 2001,
      checked: () => theme.value === 'dark',
      run: () => (theme.value = theme.value === 'dark' ? 'light' : 'dark'),
    },
  ],
  panels: [
    { place: 'view', order: -3, component: PlaceMark },
    { place: 'view', order: 0, component: ViewScale },
    { place: 'view', order: 1, component: StandardViews },
    { place: 'view', order: -1, when: () => !toolClip.value, component: ClipControls },
  ],
  strokes: () =>
    cloud.value?.dimension === 3 && chosenClip.value && !toolClip.value
      ? [outlineOf(cornersOf(cloud.value, chosenClip.value), colours.value.selected)]
      : [],
};
