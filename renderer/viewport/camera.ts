/** The view of the active scan. */
import { shallowRef, watch } from 'vue';
import { UNASSIGNED } from '../../shared/cloud.ts';
import { vectorAt } from '../../shared/vector.ts';
import { cloud, fit, labels, scene } from '../state/scene.ts';
import { highlight } from '../state/selection.ts';
import { samplePoints } from '../drawing/display-cloud.ts';
import { frame, standardViews, type Orientation, type Size, type View } from '../drawing/view.ts';

/** Enough to find a scan's outline to within the margin that framing leaves. */
const FRAMING_POINTS = 5000;

export const view = shallowRef<View>();
export const viewSize = shallowRef<Size>();
/** Until the user moves it, the view follows the window's size. */
let untouched: View | undefined;

function show(orientation: Orientation | undefined, accepts: (index: number) => boolean): void {
  if (!cloud.value || !viewSize.value || !orientation) return;
  const points = samplePoints(cloud.value, accepts, FRAMING_POINTS);
  if (points.length > 0) view.value = frame(orientation, points, viewSize.value);
}

export function frameScan(orientation: Orientation | undefined = view.value): void {
  show(orientation, () => true);
  untouched = view.value;
}

/** The fitted geometry, with the copies that were not scanned. */
export function frameModel(): void {
  const vertices = (fit.value?.overlay.copies ?? []).flatMap(({ polylines }) =>
    polylines.flatMap((line) =>
      Array.from({ length: line.length / 3 }, (_, index) => vectorAt(line, index)),
    ),
  );
  if (view.value && viewSize.value && vertices.length > 0)
    view.value = frame(view.value, vertices, viewSize.value);
}

export function frameSelection(): void {
  const [all, wanted] = [labels.value, highlight.value.labels];
  show(view.value, (index) => wanted.has(all?.[index] ?? UNASSIGNED));
}

watch([cloud, viewSize, () => scene.value?.scan.id], ([now, , scanId], [before, , lastId]) => {
  if (now !== before || !view.value) {
    // A new surface of the same volume is seen from the same side.
    const kept = scanId === lastId ? view.value : undefined;
    view.value = undefined;
    frameScan(now?.dimension === 2 ? standardViews.Top : (kept ?? standardViews.Isometric));
  } else if (view.value === untouched) frameScan();
});
