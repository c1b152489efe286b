import { Ellipsis, FlipHorizontal2, Grid3x3, RotateCw } from '@lucide/vue';
import type { Component } from 'vue';
import type { Pattern } from '../../../shared/edits.ts';
import { canEdit, chosenLabels, edit } from '../../state/editing.ts';
import type { Command } from '../../state/tools.ts';

const patterns: [Pattern, string, Component, number][] = [
  ['mirror', 'Mirror', FlipHorizontal2, 2],
  ['rotation', 'Rotation', RotateCw, 2],
  ['row', 'Row', Ellipsis, 2],
  ['grid', 'Grid', Grid3x3, 3],
];

export const patternCommands = patterns.map(([pattern, label, icon, fewest], index): Command => ({
  id: `repeat-${pattern}`,
  title: `Repeat by ${pattern}`,
  label,
  icon,
  menu: 'Model',
  order: 900 + index,
  hint: () => `The selected segments are copies of one another, by a ${pattern}`,
  enabled: () => canEdit.value && chosenLabels.value.length >= fewest,
  run: () => edit({ kind: 'repeat', pattern, labels: chosenLabels.value }, 'made'),
}));
