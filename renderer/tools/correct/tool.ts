/** Mends a selected face. Each command acts on all its copies, unless it has been released from them. */
import { Crosshair, Eraser, Spline, Triangle, Unlink } from '@lucide/vue';
import { computed } from 'vue';
import { canEdit, chosenLabels, chosenWithCopies, edit } from '../../state/editing.ts';
import { cloud, result } from '../../state/scene.ts';
import { faces } from '../../state/segments.ts';
import { selection } from '../../state/selection.ts';
import type { Tool } from '../../state/tools.ts';
import { pointerMode } from '../../viewport/pointer.ts';
import SelectionBar from './SelectionBar.vue';

const chosenFaces = computed(() =>
  faces.value.filter(({ copies }) =>
    copies.some(({ label }) => chosenLabels.value.includes(label)),
  ),
);
const canMend = (): boolean => canEdit.value && chosenLabels.value.length > 0;
const canRemove = (): boolean =>
  canMend() &&
  !!result.value &&
  cloud.value?.dimension === 3 &&
  chosenFaces.value.length < faces.value.length;
const asSegments = (): typeof selection.value =>
  chosenLabels.value.map((label) => ({ kind: 'segment', label }));

export const tool: Tool = {
  commands: [
    {
      id: 'bestType',
      title: 'Change to the best type',
      label: 'Best type',
      icon: Crosshair,
      menu: 'Edit',
      bar: 'selection',
      order: 810,
      shortcuts: ['T'],
      hint: () => 'Change to the simplest type of primitive that fits the points',
      enabled: canMend,
      run: () => edit({ kind: 'retype', labels: chosenLabels.value }, asSegments()),
    },
    {
      id: 'makeFreeform',
      title: 'Make freeform',
      label: 'Freeform',
      icon: Spline,
      menu: 'Edit',
      bar: 'selection',
      order: 811,
      hint: () => `Fit one ${cloud.value?.dimension === 3 ? 'patch' : 'spline'} to the selection`,
      enabled: canMend,
      run: () => edit({ kind: 'freeform', labels: chosenLabels.value }, 'made'),
    },
    {
      id: 'sharpen',
      title: 'Make the edge sharp',
      label: 'Sharp edge',
      icon: Triangle,
      menu: 'Edit',
      bar: 'selection',
      order: 812,
      hint: () => 'Remove this fillet or chamfer, so that the faces on its two sides meet',
      enabled: canRemove,
      run: () => edit({ kind: 'sharpen', labels: chosenWithCopies.value }, []),
    },
    {
      id: 'dissolve',
      title: 'Remove the face',
      label: 'Remove face',
      icon: Eraser,
      menu: 'Edit',
      bar: 'selection',
      order: 813,
      hint: () => 'Remove a false face, and give its points to the faces beside it',
      enabled: canRemove,
      run: () => edit({ kind: 'dissolve', labels: chosenWithCopies.value }, []),
    },
    {
      id: 'detach',
      title: 'Release the copy',
      label: 'Release',
      icon: Unlink,
      menu: 'Edit',
      bar: 'selection',
      order: 814,
      hint: () => 'Take this copy out of its pattern, so that it is fitted and edited alone',
      enabled: () =>
        canMend() && !!result.value && chosenFaces.value.some(({ copies }) => copies.length > 1),
      run: () => edit({ kind: 'detach', labels: chosenLabels.value }, asSegments()),
    },
  ],
  panels: [
    {
      place: 'view',
      order: 32,
      steps: ['model'],
      when: () => selection.value.length > 0 && !pointerMode.value,
      component: SelectionBar,
    },
  ],
};
