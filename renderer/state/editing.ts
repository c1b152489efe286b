/** Sends edits of the active scan, and says what the selection means to them. */
import { computed, ref, watch } from 'vue';
import type { Edit } from '../../shared/edits.ts';
import type { Geometry } from '../../shared/geometry.ts';
import type { Operand } from '../../shared/model.ts';
import { announceActivity } from './activity.ts';
import { activeScan, adopt, idle } from './application.ts';
import { call } from './client.ts';
import { dismissErrors, notify, reportError } from './notices.ts';
import { result, scene } from './scene.ts';
import { faces } from './segments.ts';
import { selection, type Selectable } from './selection.ts';

/** Edits that are sent and not yet answered. */
export const pendingEdits = ref(0);
export const canEdit = computed(() => idle.value && !!scene.value);

announceActivity(() => pendingEdits.value > 0 && 'Updating…');
announceActivity(() => result.value?.provisional && 'Polishing…');

export function sceneCaughtUp(): Promise<void> {
  const caughtUp = (): boolean =>
    !scene.value || scene.value.scan.model?.id === activeScan.value?.model?.id;
  return new Promise((resolve) => {
    if (caughtUp()) resolve();
    else watch(caughtUp, () => resolve(), { once: true, flush: 'post' });
  });
}

/**
 * Resolves to whether the edit was made; if not, the user has been told why. `then` is what to select
 * afterwards, unless the user has selected something else meanwhile.
 */
export async function edit(change: Edit, then?: Selectable[] | 'made'): Promise<boolean> {
  const scanId = activeScan.value?.id;
  if (!scanId) return false;
  const before = selection.value;
  pendingEdits.value++;
  try {
    dismissErrors();
    const { note, made, ...state } = await call('edit', { scanId, edit: change });
    adopt(state);
    if (note) notify('info', note);
    const untouched = selection.value.every((item) => before.includes(item));
    if (!then || !untouched) return true;
    if (then.length === 0) selection.value = [];
    await sceneCaughtUp();
    if (!selection.value.every((item) => before.includes(item))) return true;
    if (then !== 'made') selection.value = then;
    else if (made && 'label' in made) selection.value = [{ kind: 'segment', label: made.label }];
    else if (made) selection.value = [{ kind: 'symmetry', id: made.symmetry }];
    return true;
  } catch (error) {
    reportError(error);
    return false;
  } finally {
    pendingEdits.value--;
  }
}

/** For each selected segment or primitive, its segments. */
export const chosenGroups = computed(() =>
  selection.value.flatMap((item): number[][] => {
    if (item.kind === 'segment') return [[item.label]];
    if (item.kind !== 'primitive') return [];
    const primitive = faces.value.find(({ id }) => id === item.id);
    return primitive?.copies.length ? [primitive.copies.map(({ label }) => label)] : [];
  }),
);
export const chosenLabels = computed(() => [...new Set(chosenGroups.value.flat())]);

/** The same, with every other copy of their primitives. */
export const chosenWithCopies = computed(() => {
  const chosen = new Set(chosenLabels.value);
  const owners = faces.value.filter(({ copies }) => copies.some(({ label }) => chosen.has(label)));
  return [
    ...new Set([...chosen, ...owners.flatMap(({ copies }) => copies.map(({ label }) => label))]),
  ];
});

export interface Chosen {
  operand: Operand;
  geometry: Geometry;
}

/** Empty unless everything that is selected is fitted, and can be an operand. */
export const chosenOperands = computed((): Chosen[] => {
  const { primitives = [], symmetries = [] } = result.value ?? {};
  const chosen = selection.value.flatMap((item): Chosen[] => {
    if (item.kind === 'constraint') return [];
    if (item.kind !== 'segment') {
      const geometry = [...primitives, ...symmetries].find(({ id }) => id === item.id);
      return geometry ? [{ operand: item.id, geometry }] : [];
    }
    return primitives.flatMap(({ id, copies }) =>
      copies
        .filter(({ label }) => label === item.label)
        .map((geometry) => ({
          operand: geometry.copy.some(Boolean) ? { id, copy: geometry.copy } : id,
          geometry,
        })),
    );
  });
  return chosen.length === selection.value.length ? chosen : [];
});

let prepared: string | undefined;
watch([selection, scene], () => {
  const scan = scene.value?.scan;
  if (!scan || !result.value || selection.value.length === 0) return;
  if (prepared === scan.segmentation?.id) return;
  prepared = scan.segmentation?.id;
  // If this fails, so will the edit, which says why.
  call('prepareEdits', { scanId: scan.id }).catch(() => {});
});
