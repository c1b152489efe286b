/** The pointer's tools for making and changing segments. */
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { Region } from '../../../shared/edits.ts';
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { pointsInRegion } from '../../../shared/region.ts';
import { distance, dot, subtract, type Vector } from '../../../shared/vector.ts';
import { chosenLabels, edit } from '../../state/editing.ts';
import { notify } from '../../state/notices.ts';
import { cloud, labels } from '../../state/scene.ts';
import { hiddenLabels, segments } from '../../state/segments.ts';
import { select, selection } from '../../state/selection.ts';
import { step } from '../../state/workflow.ts';
import { view } from '../../viewport/camera.ts';
import { clip } from '../../viewport/clipping.ts';
import { shown } from '../../viewport/display.ts';
import {
  pointerMode,
  type Drag,
  type PointerMode,
  type ViewPointer,
} from '../../viewport/pointer.ts';

export type Mode = 'grow' | 'lasso' | 'box' | 'brush';
export const actions = {
  create: { title: 'New', hint: 'Make a new segment of the points' },
  extend: { title: 'Add', hint: 'Add the points to the selected segment' },
  erase: { title: 'Erase', hint: 'Take the points out of their segments' },
  select: { title: 'Select', hint: 'Select the segments that lie mostly inside' },
};

/** Pixels between the kept places of a stroke, and how many a request may hold. */
const PATH_STEP = 3;
const MOST_PLACES = 2000;
const DOUBLE_CLICK_MILLISECONDS = 600;
/** Enough of the shuffled points to tell which segments a region covers. */
const SAMPLE_POINTS = 300_000;

export const mode = ref<Mode>();
export const options = reactive({
  action: 'create' as keyof typeof actions,
  type: undefined as PrimitiveType | undefined,
  /** For growing a 3D face, in mm. */
  tolerance: undefined as number | undefined,
  through: false,
  brushRadius: 14,
});
/** The segment that the next outline splits. */
export const splitting = ref<number>();
/** What is being drawn, in pixels from the middle of the view. */
export const path = shallowRef<Vector[]>([]);

export function setMode(next?: Mode, split?: number): void {
  [mode.value, splitting.value] = [next, split];
  if (next) step.value = 'model';
}

function regionOf(outline: Vector[]): Region {
  const front = cloud.value?.dimension === 3 && !options.through;
  return {
    view: view.value!,
    clip: clip.value && {
      normal: clip.value.normal,
      height: clip.value.level - dot(view.value!.center, clip.value.normal),
    },
    path: outline,
    radius: mode.value === 'brush' ? options.brushRadius : undefined,
    frontSpacing: front ? cloud.value?.spacing : undefined,
    hidden: [...hiddenLabels.value],
  };
}

function selectWithin(region: Region, event: PointerEvent): void {
  if (!cloud.value) return;
  const { offsets, order, origin } = cloud.value;
  const sample = offsets.subarray(0, 3 * SAMPLE_POINTS);
  const labelOf = (index: number): number => labels.value?.[order[index]] ?? UNASSIGNED;
  const local = {
    ...region,
    view: { ...region.view, center: subtract(region.view.center, origin) },
  };
  const inside = pointsInRegion(sample, local, (index) => !hiddenLabels.value.has(labelOf(index)));
  const counts = Map.groupBy(inside, labelOf);
  // A brush need only touch a segment, and an outline may see no more than the near half of one.
  const share =
    (region.radius ? 0 : region.frontSpacing ? 0.2 : 0.5) * (sample.length / offsets.length);
  const kept = event.ctrlKey || event.metaKey || event.shiftKey ? selection.value : [];
  const known = new Set(kept.length > 0 ? chosenLabels.value : []);
  const found = segments.value
    .filter(({ label, points }) => (counts.get(label)?.length ?? 0) > share * points)
    .filter(({ label }) => !known.has(label));
  selection.value = [...kept, ...found.map(({ label }) => ({ kind: 'segment' as const, label }))];
}

async function apply(outline: Vector[], event: PointerEvent): Promise<unknown> {
  const region = regionOf(outline);
  const { action, type } = options;
  const within = splitting.value;
  if (within !== undefined) {
    return (
      (await edit({ kind: 'carve', region, type, within, allCopies: true }, 'made')) && setMode()
    );
  }
  if (action === 'select') return selectWithin(region, event);
  if (action === 'erase') return edit({ kind: 'erase', region, allCopies: true });
  if (action === 'create') return edit({ kind: 'carve', region, type, allCopies: true }, []);
  const [label, ...others] = chosenLabels.value;
  if (label !== undefined && others.length === 0)
    return edit({ kind: 'extend', region, label, allCopies: true });
  notify('info', 'First click the one segment that the points are to join.');
}

function draw({ cursor: [left, top], event }: ViewPointer): Drag | undefined {
  if (event.altKey) return undefined;
  let drawn = [[left, top]];
  return {
    move({ cursor }) {
      const [x, y] = cursor;
      if (mode.value === 'box') drawn = [[left, top], [x, top], cursor, [left, y]];
      else if (distance(cursor, drawn.at(-1)!) >= PATH_STEP) drawn = [...drawn, cursor];
      if (drawn.length > MOST_PLACES) drawn = drawn.filter((_, at) => at % 2 === 0);
      path.value = mode.value ? drawn : [];
    },
    async end({ event }) {
      if (mode.value) await apply(drawn, event);
      if (path.value === drawn) path.value = [];
    },
  };
}

let lastSeed: { seed: number; time: number } | undefined;

function growAt({ pick, event }: ViewPointer): unknown {
  const seed = pick()?.index;
  if (seed === undefined) return select(undefined);
  const label = labels.value?.[seed] ?? UNASSIGNED;
  const { type, tolerance } = options;
  const repeated =
    seed === lastSeed?.seed && event.timeStamp - lastSeed.time < DOUBLE_CLICK_MILLISECONDS;
  lastSeed = { seed, time: event.timeStamp };
  if (repeated) return undefined;
  if (!segments.value.some((each) => each.label === label))
    return edit({ kind: 'grow', seed, type, tolerance, allCopies: true }, []);
  const fitted = segments.value.some((each) => each.label === label && each.primitive);
  return fitted
    ? select({ kind: 'segment', label }, event)
    : edit({ kind: 'retype', labels: [label], type });
}

export const instruction = computed(() => {
  if (splitting.value !== undefined) return 'Draw around the points to split off';
  const face = cloud.value?.dimension === 3 ? 'a face' : 'a line or arc';
  return {
    grow: `Click ${face} to grow its primitive`,
    lasso: 'Draw around points',
    box: 'Drag a box over points',
    brush: 'Paint over points',
  }[mode.value ?? 'grow'];
});

let own: PointerMode | undefined;
let sawThrough = shown.seeThrough;

watch(
  [mode, instruction],
  ([now], [before]) => {
    if (!before) sawThrough = shown.seeThrough;
    // A click must land on what it seems to, and not on a fitted face behind it.
    if (now || before) shown.seeThrough = !now && sawThrough;
    const move = `${now === 'grow' ? 'Drag' : 'Alt-drag'} to ${cloud.value?.dimension === 3 ? 'orbit' : 'pan'}`;
    const hint = `${instruction.value} · ${move} · Esc to finish`;
    const mine = pointerMode.value === own;
    own = now && (now === 'grow' ? { hint, click: growAt } : { hint, drag: draw });
    if (own || mine) pointerMode.value = own;
  },
  { flush: 'sync' },
);
watch(pointerMode, (now) => now !== own && setMode());
watch(step, (now) => now !== 'model' && setMode());
watch(cloud, () => {
  setMode();
  options.type = options.tolerance = undefined;
});
