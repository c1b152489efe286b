/** What is selected, shared by the view, the lists and the tables. */
import { computed, shallowRef, watch } from 'vue';
import { operandId } from '../../shared/model.ts';
import { cloud, model, scene } from './scene.ts';
import { faces, segments } from './segments.ts';

/** A segment that the model names is also one copy of a primitive. */
export type Selectable =
  | { kind: 'primitive' | 'symmetry'; id: string }
  | { kind: 'segment'; label: number }
  | { kind: 'constraint'; index: number };

/** In the order chosen. */
export const selection = shallowRef<Selectable[]>([]);

/** Segments that the view picks out in place of the selection, while the pointer rests on a row. */
export const hovered = shallowRef<number[]>();

export function keyOf(item: Selectable): string {
  return `${item.kind}:${'id' in item ? item.id : 'label' in item ? item.label : item.index}`;
}

export function isSelected(item: Selectable): boolean {
  return selection.value.some((other) => keyOf(other) === keyOf(item));
}

/** With Ctrl, Command or Shift held, the item joins or leaves the selection. */
export function select(item: Selectable | undefined, event?: MouseEvent | KeyboardEvent): void {
  if (!(event?.ctrlKey || event?.metaKey || event?.shiftKey)) {
    selection.value = item ? [item] : [];
  } else if (item) {
    const others = selection.value.filter((other) => keyOf(other) !== keyOf(item));
    selection.value = isSelected(item) ? others : [...others, item];
  }
}

/** What the view picks out: the selection, with a constraint standing for its operands. */
export const highlight = computed(() => {
  const ids = new Set<string>();
  const labels = new Set(hovered.value);
  if (hovered.value) return { ids, labels };
  const [primitives, constraints] = [faces.value, model.value?.constraints ?? []];
  for (const item of selection.value) {
    if (item.kind === 'segment') labels.add(item.label);
    else if (item.kind !== 'constraint') ids.add(item.id);
    else {
      for (const operand of constraints[item.index]?.of ?? []) {
        const named = typeof operand === 'string' ? undefined : operand.copy.join();
        const copies = primitives.find(({ id }) => id === operandId(operand))?.copies;
        const scanned = copies?.find(({ copy }) => copy.join() === named);
        if (scanned) labels.add(scanned.label);
        else ids.add(operandId(operand));
      }
    }
  }
  for (const { id, under, copies } of primitives) {
    if ([id, ...under].some((name) => ids.has(name)))
      copies.forEach(({ label }) => labels.add(label));
  }
  return { ids, labels };
});

function exists(item: Selectable): boolean {
  if (item.kind === 'segment') return segments.value.some(({ label }) => label === item.label);
  if (item.kind === 'constraint') return item.index < (model.value?.constraints.length ?? 0);
  const members = item.kind === 'primitive' ? faces.value : model.value?.symmetries;
  return members?.some(({ id }) => id === item.id) ?? false;
}

watch(cloud, () => select(undefined));
watch(scene, () => (selection.value = selection.value.filter(exists)));
