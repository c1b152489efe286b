/** Mouse and keys in the viewport. */
import { shallowRef } from 'vue';
import { COVERED, UNASSIGNED } from '../../shared/cloud.ts';
import { distance, subtract, type Vector } from '../../shared/vector.ts';
import { cloud, labels } from '../state/scene.ts';
import { select } from '../state/selection.ts';
import { frameSelection, view } from './camera.ts';
import { lookedAt } from './display.ts';
import type { PickedPoint } from '../drawing/display-cloud.ts';
import { orbit, pan, zoom } from '../drawing/view.ts';

export interface ViewPointer {
  /** Pixels from the middle of the view, y up. */
  cursor: Vector;
  event: PointerEvent;
  /** The point of the scan under the cursor. */
  pick(): PickedPoint | undefined;
}

export interface Drag {
  move(pointer: ViewPointer): void;
  end?(pointer: ViewPointer): unknown;
}

/** A tool's use of the left button. Whatever it leaves out works as usual. */
export interface PointerMode {
  /** For the status bar. */
  hint: string;
  click?(pointer: ViewPointer): unknown;
  /** Called with the place where the button went down, once the pointer has left it. */
  drag?(start: ViewPointer): Drag | undefined;
}

export const pointerMode = shallowRef<PointerMode>();
/** Where the pointer is over the view, while no button is down. */
export const hover = shallowRef<ViewPointer>();
/** While it is set, and no tool has the pointer, a click on the scan goes to it and selects nothing. */
export const probe = shallowRef<(picked: PickedPoint) => void>();

/** A hand moves this far during a click. */
const CLICK_PIXELS = 4;
const ZOOM_PER_WHEEL_PIXEL = 0.0018;
const WHEEL_LINE_PIXELS = 30;
const KEY_PIXELS = 30;
const KEY_ZOOM = 1.25;
const ARROWS: Record<string, Vector | undefined> = {
  ArrowLeft: [-KEY_PIXELS, 0],
  ArrowRight: [KEY_PIXELS, 0],
  ArrowUp: [0, KEY_PIXELS],
  ArrowDown: [0, -KEY_PIXELS],
};

function navigate(start: ViewPointer): Drag {
  const orbits = cloud.value?.dimension === 3 && start.event.button === 0 && !start.event.shiftKey;
  const pivot = orbits ? (start.pick()?.position ?? view.value?.center) : undefined;
  let last = start.cursor;
  return {
    move({ cursor }) {
      const step = subtract(cursor, last);
      last = cursor;
      view.value &&= pivot ? orbit(view.value, step, pivot) : pan(view.value, step);
    },
  };
}

function selectSegment({ pick, event }: ViewPointer): void {
  const picked = pick();
  lookedAt.value = picked && { point: picked.position };
  if (picked && probe.value) return probe.value(picked);
  const label = labels.value?.[picked?.index ?? -1] ?? UNASSIGNED;
  select(label === UNASSIGNED || label <= COVERED ? undefined : { kind: 'segment', label }, event);
}

function cursorOf(event: MouseEvent): Vector {
  const { left, top, width, height } = (event.currentTarget as Element).getBoundingClientRect();
  return [event.clientX - left - width / 2, top + height / 2 - event.clientY];
}

/** Listeners for the canvas, by event. */
export function viewListeners(pickAt: (cursor: Vector) => PickedPoint | undefined): object {
  let start: ViewPointer | undefined;
  let drag: Drag | undefined;
  const pointerOf = (event: PointerEvent): ViewPointer => {
    const cursor = cursorOf(event);
    return { cursor, event, pick: () => pickAt(cursor) };
  };
  return {
    pointerdown(event: PointerEvent) {
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      [start, drag] = [pointerOf(event), undefined];
    },
    pointermove(event: PointerEvent) {
      const pointer = pointerOf(event);
      hover.value = start ? undefined : pointer;
      if (!start) return;
      if (!drag && distance(pointer.cursor, start.cursor) > CLICK_PIXELS) {
        drag = (start.event.button === 0 && pointerMode.value?.drag?.(start)) || navigate(start);
      }
      drag?.move(pointer);
    },
    pointerup(event: PointerEvent) {
      if (!start) return;
      start = undefined;
      if (drag) return drag.end?.(pointerOf(event));
      if (event.button === 0) return (pointerMode.value?.click ?? selectSegment)(pointerOf(event));
    },
    pointerleave: () => (hover.value = undefined),
    pointercancel: () => (start = undefined),
    dblclick: () => pointerMode.value ?? frameSelection(),
    contextmenu: (event: Event) => event.preventDefault(),
    wheel(event: WheelEvent) {
      event.preventDefault();
      hover.value = undefined;
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : WHEEL_LINE_PIXELS);
      view.value &&= zoom(view.value, Math.exp(-pixels * ZOOM_PER_WHEEL_PIXEL), cursorOf(event));
    },
    keydown({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent) {
      if (!view.value || ctrlKey || metaKey) return;
      const step = ARROWS[key];
      if (step) {
        const orbits = cloud.value?.dimension === 3 && !shiftKey;
        view.value = orbits ? orbit(view.value, step, view.value.center) : pan(view.value, step);
      } else if ('+=-'.includes(key)) {
        view.value = zoom(view.value, key === '-' ? 1 / KEY_ZOOM : KEY_ZOOM, [0, 0]);
      }
    },
  };
}
