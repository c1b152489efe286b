/** An orthographic view, in double precision. Screen offsets are CSS pixels from the middle, y up. */
import { moveDirection, movePoint, rotationAbout } from '../../shared/isometry.ts';
import {
  addScaled,
  cross,
  dot,
  normalize,
  reject,
  subtract,
  type Vector,
} from '../../shared/vector.ts';

export interface Orientation {
  right: Vector;
  up: Vector;
  /** From the scene to the eye. */
  toward: Vector;
}

export interface View extends Orientation {
  center: Vector;
  /** Millimetres a pixel. */
  pixelSize: number;
}

export interface Size {
  width: number;
  height: number;
}

const RADIANS_PER_PIXEL = 0.007;
/** The share of the window that a framed scene fills, which leaves room for the controls. */
const FRAME_FILL = 0.78;
/** Millimetres a pixel: from a nanometre to ten metres. */
const PIXEL_SIZE_RANGE = [1e-6, 1e4];

function lookFrom(from: Vector, roughlyUp: Vector): Orientation {
  const toward = normalize(from);
  const up = normalize(reject(roughlyUp, toward));
  return { right: cross(up, toward), up, toward };
}

export const standardViews = {
  Isometric: lookFrom([1, -1, 1], [0, 0, 1]),
  Top: lookFrom([0, 0, 1], [0, 1, 0]),
  Front: lookFrom([0, -1, 0], [0, 0, 1]),
  Right: lookFrom([1, 0, 0], [0, 0, 1]),
  Bottom: lookFrom([0, 0, -1], [0, -1, 0]),
  Back: lookFrom([0, 1, 0], [0, 0, 1]),
  Left: lookFrom([-1, 0, 0], [0, 0, 1]),
};

/** The screen offset of a point, and its height towards the eye, all in pixels. */
export function toScreen(view: View, point: Vector): Vector {
  const offset = subtract(point, view.center);
  return [view.right, view.up, view.toward].map((axis) => dot(offset, axis) / view.pixelSize);
}

export function fromScreen(view: View, [x, y]: Vector): Vector {
  const across = addScaled(view.center, view.right, x * view.pixelSize);
  return addScaled(across, view.up, y * view.pixelSize);
}

/** The scene follows a drag of this many pixels. */
export function pan(view: View, [x, y]: Vector): View {
  return { ...view, center: fromScreen(view, [-x, -y]) };
}

/** Magnifies by `factor`; what lies under the cursor stays there. */
export function zoom(view: View, factor: number, cursor: Vector): View {
  const [finest, coarsest] = PIXEL_SIZE_RANGE;
  const pixelSize = Math.min(coarsest, Math.max(finest, view.pixelSize / factor));
  return pan({ ...view, center: fromScreen(view, cursor), pixelSize }, cursor);
}

/** Rolls the scene about `pivot` like a ball, since a scan lies in no particular pose. */
export function orbit(view: View, [x, y]: Vector, pivot: Vector): View {
  if (x === 0 && y === 0) return view;
  const axis = normalize(addScaled(addScaled([0, 0, 0], view.up, -x), view.right, y));
  const turn = rotationAbout(pivot, axis, Math.hypot(x, y) * RADIANS_PER_PIXEL);
  return {
    ...lookFrom(moveDirection(turn, view.toward), moveDirection(turn, view.up)),
    center: movePoint(turn, view.center),
    pixelSize: view.pixelSize,
  };
}

/** The view in this orientation that shows all of `points`, of which there is at least one. */
export function frame({ right, up, toward }: Orientation, points: Vector[], size: Size): View {
  const axes = [right, up, toward];
  const low = [0, 0, 0];
  const high = [0, 0, 0];
  for (const point of points) {
    const offset = subtract(point, points[0]);
    axes.forEach((axis, index) => {
      low[index] = Math.min(low[index], dot(offset, axis));
      high[index] = Math.max(high[index], dot(offset, axis));
    });
  }
  const center = axes.reduce(
    (sum, axis, index) => addScaled(sum, axis, (low[index] + high[index]) / 2),
    points[0],
  );
  const needed = Math.max((high[0] - low[0]) / size.width, (high[1] - low[1]) / size.height);
  return { right, up, toward, center, pixelSize: needed / FRAME_FILL || 0.01 };
}

/** The largest of 1, 2, 5, 10, 20, … (and their tenths) that is at most `limit`. */
export function roundBelow(limit: number): number {
  const exponent = Math.floor(Math.log10(limit));
  const steps = [5, 2, 1].map((step) => Number(`${step}e${exponent}`));
  return steps.find((step) => step <= limit) ?? steps[2];
}
