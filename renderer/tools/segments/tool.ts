import {
  Brush,
  Combine,
  Eye,
  EyeOff,
  Lasso,
  MousePointer2,
  Scissors,
  SquareDashed,
  Trash2,
  WandSparkles,
} from '@lucide/vue';
import type { Component } from 'vue';
import { activeScan, perform } from '../../state/application.ts';
import {
  canEdit,
  chosenGroups,
  chosenLabels,
  chosenWithCopies,
  edit,
} from '../../state/editing.ts';
import { model } from '../../state/scene.ts';
import { hiddenLabels } from '../../state/segments.ts';
import { select, selection } from '../../state/selection.ts';
import type { Command, Tool } from '../../state/tools.ts';
import DrawnRegion from './DrawnRegion.vue';
import { previewStrokes } from './grow-preview.ts';
import GrowLabel from './GrowLabel.vue';
import ModeOptions from './ModeOptions.vue';
import { mode, setMode, splitting, type Mode } from './modes.ts';

const modes: [Mode, string, Component, string, string][] = [
  ['grow', 'Grow', WandSparkles, 'W', 'Grow a primitive from a click'],
  ['lasso', 'Lasso', Lasso, 'L', 'Take points with a lasso'],
  ['box', 'Box', SquareDashed, 'B', 'Take points with a box'],
  ['brush', 'Brush', Brush, 'Shift+B', 'Take points with a brush'],
];

/** Primitives under the same symmetries merge copy by copy; anything else becomes one segment. */
function mergeGroups(): number[][] {
  const primitives = selection.value.flatMap(
    (item) => model.value?.primitives.filter(({ id }) => 'id' in item && id === item.id) ?? [],
  );
  const alike = primitives.filter(({ under }) => under.join() === primitives[0].under.join());
  if (alike.length < chosenGroups.value.length) return [chosenLabels.value];
  const copies = Map.groupBy(
    primitives.flatMap((primitive) => primitive.copies),
    ({ copy }) => copy.join(),
  );
  return [...copies.values()]
    .filter((group) => group.length > 1)
    .map((group) => group.map(({ label }) => label));
}

function deleteSelection(): Promise<boolean> {
  const items = selection.value;
  const constraints = items.flatMap(
    (item) => (item.kind === 'constraint' && model.value?.constraints[item.index]) || [],
  );
  return edit(
    {
      kind: 'delete',
      labels: chosenWithCopies.value,
      symmetries: items.flatMap((item) => (item.kind === 'symmetry' ? item.id : [])),
      constraints: constraints.length > 0 ? constraints : undefined,
    },
    [],
  );
}

const allHidden = (): boolean =>
  chosenLabels.value.length > 0 && chosenLabels.value.every((each) => hiddenLabels.value.has(each));

function hide(labels: number[]): Promise<void> {
  return perform('hideSegments', { scanId: activeScan.value!.id, labels });
}

async function toggleHidden(): Promise<void> {
  const chosen = new Set(chosenLabels.value);
  if (allHidden()) return hide([...hiddenLabels.value].filter((label) => !chosen.has(label)));
  select(undefined);
  await hide([...new Set([...hiddenLabels.value, ...chosen])]);
}

export const tool: Tool = {
  commands: [
    {
      id: 'selectMode',
      title: 'Select',
      label: 'Select',
      icon: MousePointer2,
      bar: 'model',
      order: 700,
      hint: () => 'Click to select; hold Ctrl to select more',
      checked: () => !mode.value,
      run: () => setMode(),
    },
    ...modes.map(([id, label, icon, shortcut, title], index): Command => ({
      id,
      title,
      label,
      icon,
      menu: 'Model',
      bar: 'model',
      order: 701 + index,
      shortcuts: [shortcut],
      enabled: () => canEdit.value,
      checked: () => mode.value === id && splitting.value === undefined,
      run: () => setMode(mode.value === id && splitting.value === undefined ? undefined : id),
    })),
    {
      id: 'leaveMode',
      title: 'Finish',
      icon: MousePointer2,
      order: 710,
      shortcuts: ['Escape'],
      enabled: () => !!mode.value,
      run: () => setMode(),
    },
    {
      id: 'merge',
      title: 'Merge segments',
      label: 'Merge',
      icon: Combine,
      menu: 'Edit',
      bar: 'selection',
      order: 800,
      shortcuts: ['M'],
      hint: () => 'Merge two or more selected segments into the first',
      enabled: () => canEdit.value && chosenGroups.value.length > 1 && mergeGroups().length > 0,
      run: () => edit({ kind: 'merge', groups: mergeGroups(), allCopies: true }, 'made'),
    },
    {
      id: 'split',
      title: 'Split segment',
      label: 'Split',
      icon: Scissors,
      menu: 'Edit',
      bar: 'selection',
      order: 801,
      hint: () => 'Split the one selected segment with a lasso',
      enabled: () => canEdit.value && chosenLabels.value.length === 1,
      checked: () => splitting.value !== undefined,
      run: () =>
        splitting.value === undefined ? setMode('lasso', chosenLabels.value[0]) : setMode(),
    },
    {
      id: 'hide',
      title: 'Hide selection',
      icon: EyeOff,
      menu: 'Edit',
      bar: 'selection',
      order: 890,
      shortcuts: ['H'],
      hint: () =>
        allHidden() ? 'Show the selection again' : 'Hide the selection; it is still fitted',
      enabled: () => canEdit.value && chosenLabels.value.length > 0,
      checked: allHidden,
      run: toggleHidden,
    },
    {
      id: 'showAll',
      title: 'Show hidden segments',
      icon: Eye,
      menu: 'Edit',
      bar: 'model',
      order: 891,
      shortcuts: ['Shift+H'],
      enabled: () => canEdit.value && hiddenLabels.value.size > 0,
      run: () => hide([]),
    },
    {
      id: 'delete',
      title: 'Delete selection',
      icon: Trash2,
      menu: 'Edit',
      bar: 'selection',
      order: 892,
      shortcuts: ['Delete', 'Backspace'],
      hint: () => 'Delete the selection. A face’s points, and its copies’, are left on no face',
      enabled: () => canEdit.value && selection.value.length > 0,
      run: deleteSelection,
    },
  ],
  panels: [
    { place: 'view', order: 30, component: DrawnRegion },
    { place: 'view', order: 29, component: GrowLabel },
    { place: 'view', order: 31, component: ModeOptions },
  ],
  strokes: previewStrokes,
};
