/** The elements of symmetries, which are planes and axes, and a set in which those that coincide are one. */
import { movePoint, reflects, type Isometry } from '../../../shared/isometry.ts';
import {
  addScaled,
  canonicalSense,
  cross,
  distance,
  dot,
  mean,
  norm,
  normalize,
  reject,
  scale,
  sine,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import type { Axis } from '../shape.ts';

export type ElementKind = 'plane' | 'axis';

/** The same element, held at its point nearest to `middle`. */
export function heldNear(kind: ElementKind, { point, direction }: Axis, middle: Vector): Axis {
  const height = dot(subtract(point, middle), direction);
  return {
    point:
      kind === 'plane'
        ? addScaled(middle, direction, height)
        : addScaled(point, direction, -height),
    direction: canonicalSense(direction),
  };
}

export function bisector(a: Vector, b: Vector): Axis {
  return { point: mean([a, b]), direction: normalize(subtract(b, a)) };
}

/** The angle by which an isometry turns, from 0 to π. A mirror turns by 0, after its reflection. */
export function angleOf(isometry: Isometry): number {
  const { linear: m } = isometry;
  const cosine = (m[0] + m[4] + m[8] + (reflects(isometry) ? 1 : -1)) / 2;
  return Math.atan2(Math.hypot(m[7] - m[5], m[2] - m[6], m[3] - m[1]) / 2, cosine);
}

/** The plane of a reflection, or the axis of a rotation, taken near `middle`. */
export function symmetryElementOf(isometry: Isometry, middle: Vector): Axis {
  const { linear: m } = isometry;
  const cosine = Math.cos(angleOf(isometry));
  // Every column of L + Lᵀ − 2 cos θ · 1 lies along the axis or the normal.
  const columns = [0, 1, 2].map((j) =>
    [0, 1, 2].map((i) => m[3 * i + j] + m[3 * j + i] - (i === j ? 2 * cosine : 0)),
  );
  const direction = normalize(columns.reduce((a, b) => (norm(b) > norm(a) ? b : a)));
  const moved = movePoint(isometry, middle);
  if (reflects(isometry))
    return heldNear('plane', { point: mean([middle, moved]), direction }, middle);
  const sine = dot([m[7] - m[5], m[2] - m[6], m[3] - m[1]], direction) / 2;
  const half = scale(reject(subtract(moved, middle), direction), 0.5);
  const point = addScaled(addScaled(middle, half, 1), cross(direction, half), sine / (1 - cosine));
  return heldNear('axis', { point, direction }, middle);
}

/** Keys are measured along these directions, which no design follows, so that elements rarely share one. */
const SKEW = [normalize([0.53, 0.31, 0.79]), normalize([-0.67, 0.71, 0.23])];
/** The width of a cell of keys, as a multiple of `reach`. Elements that coincide have keys no farther apart. */
const CELL = 4;

export class ElementSet<Value> {
  readonly entries: (Axis & { value: Value })[] = [];
  private readonly cells = new Map<number, (Axis & { value: Value })[]>();
  private readonly kind: ElementKind;
  private readonly middle: Vector;
  private readonly radius: number;
  private readonly reach: number;

  /** Elements coincide if they stay within `reach` of each other across the part. */
  constructor(
    kind: ElementKind,
    { middle, radius }: { middle: Vector; radius: number },
    reach: number,
  ) {
    this.kind = kind;
    this.middle = middle;
    this.radius = radius;
    this.reach = reach;
  }

  find(element: Axis): (Axis & { value: Value }) | undefined {
    const held = heldNear(this.kind, element, this.middle);
    const cell = this.cellOf(held);
    for (let near = cell - 1; near <= cell + 1; near++) {
      const found = this.cells
        .get(near)
        ?.find(
          ({ point, direction }) =>
            distance(point, held.point) <= this.reach &&
            sine(direction, held.direction) * this.radius <= this.reach,
        );
      if (found) return found;
    }
    return undefined;
  }

  /** The entry that coincides with `element`, or else a new one with `value`. */
  add(element: Axis, value: Value): Axis & { value: Value } {
    const found = this.find(element);
    if (found) return found;
    const entry = { ...heldNear(this.kind, element, this.middle), value };
    const cell = this.cellOf(entry);
    this.cells.set(cell, [...(this.cells.get(cell) ?? []), entry]);
    this.entries.push(entry);
    return entry;
  }

  private cellOf({ point, direction }: Axis): number {
    const key =
      dot(subtract(point, this.middle), SKEW[0]) + this.radius * Math.abs(dot(direction, SKEW[1]));
    return Math.floor(key / (CELL * this.reach));
  }
}
