/**
 * Primitives and symmetries as the solver holds them: three numbers a vector, radians, and
 * coordinates measured from the middle of the data. A line is a plane and a circle is a sphere,
 * with z held at 0.
 */
import type { Dimension } from '../../shared/cloud.ts';
import {
  IDENTITY,
  moveDirection,
  movePoint,
  reflectionIn,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../shared/isometry.ts';
import {
  addScaled,
  basisAcross,
  dot,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  type Vector,
} from '../../shared/vector.ts';

export type SurfaceKind = 'plane' | 'sphere' | 'cylinder' | 'cone' | 'torus';
export type ShapeKind = SurfaceKind | 'translation' | 'rotation' | 'mirror';

export interface Shape {
  kind: ShapeKind;
  /** A centre, a point of the plane or axis near the data, or a translation's step. */
  point: Vector;
  /** A normal or an axis. */
  direction: Vector;
  /** A torus's minor radius. For a cone, how far `point` is from the surface: the apex may be far. */
  radius: number;
  majorRadius: number;
  /** A cone's half angle or a rotation's turn. */
  angle: number;
  /** While a rotation's order is 0, its angle is an unknown. */
  order: number;
}

export function makeShape(kind: ShapeKind, fields: Partial<Shape>): Shape {
  return {
    kind,
    point: fields.point ?? [0, 0, 0],
    direction: fields.direction ?? [0, 0, 1],
    radius: fields.radius ?? 0,
    majorRadius: fields.majorRadius ?? 0,
    angle: fields.angle ?? 0,
    order: fields.order ?? 0,
  };
}

export function hasAxis({ kind }: Shape): boolean {
  return kind === 'cylinder' || kind === 'cone' || kind === 'torus';
}

/** How many unknowns a shape has. */
export function freedom({ kind, order }: Shape, dimension: Dimension): number {
  switch (kind) {
    case 'plane':
    case 'mirror':
    case 'translation':
      return dimension;
    case 'sphere':
      return dimension + 1;
    case 'cylinder':
      return 5;
    case 'cone':
      return 6;
    case 'torus':
      return 7;
    case 'rotation':
      return 2 * (dimension - 1) + (order === 0 ? 1 : 0);
  }
}

/**
 * Moves a shape by its `freedom` numbers of `step`, from `at` on. Every one is a length: an angle
 * is given as the arc that it sweeps at the distance `size`.
 */
export function advance(
  shape: Shape,
  step: ArrayLike<number>,
  at: number,
  { dimension, size }: { dimension: Dimension; size: number },
): Shape {
  const { kind } = shape;
  const moved = makeShape(kind, shape);
  const [u, v] = basisAcross(shape.direction);
  const flat = kind === 'plane' || kind === 'mirror';
  const axial = hasAxis(shape) || (kind === 'rotation' && dimension === 3);
  if (flat) {
    moved.point = addScaled(shape.point, shape.direction, step[at++]);
  } else if (axial && kind !== 'torus') {
    moved.point = addScaled(addScaled(shape.point, u, step[at++]), v, step[at++]);
  } else {
    const shift = [step[at++], step[at++], dimension === 3 ? step[at++] : 0];
    moved.point = addScaled(shape.point, shift, 1);
  }
  if (flat || axial) {
    const tilted = addScaled(shape.direction, u, step[at++] / size);
    moved.direction = normalize(dimension === 3 ? addScaled(tilted, v, step[at++] / size) : tilted);
  }
  if (kind === 'sphere' || hasAxis(shape)) moved.radius += step[at++];
  if (kind === 'torus') moved.majorRadius += step[at];
  if (kind === 'cone' || (kind === 'rotation' && shape.order === 0)) moved.angle += step[at] / size;
  return moved;
}

export function isValid({ kind, point, radius, majorRadius }: Shape): boolean {
  if (!Number.isFinite(point[0] + point[1] + point[2] + radius)) return false;
  if (kind === 'torus') return radius > 0 && majorRadius > 0;
  return kind === 'sphere' || kind === 'cylinder' ? radius > 0 : true;
}

export function moveShape(isometry: Isometry, shape: Shape): Shape {
  if (isometry === IDENTITY) return shape;
  const moved = makeShape(shape.kind, shape);
  moved.point = movePoint(isometry, shape.point);
  moved.direction = moveDirection(isometry, shape.direction);
  return moved;
}

/** What makes copy `index` of a symmetry. */
export function motionOf(symmetry: Shape, index: number): Isometry {
  if (index === 0) return IDENTITY;
  if (symmetry.kind === 'translation') return translationBy(scale(symmetry.point, index));
  if (symmetry.kind === 'mirror') return reflectionIn(symmetry.point, symmetry.direction);
  return rotationAbout(symmetry.point, symmetry.direction, index * symmetry.angle);
}

/** The same shape, described by the point of its plane or axis that is nearest to `target`. */
export function anchoredAt(shape: Shape, target: Vector): Shape {
  const { kind, point, direction } = shape;
  const offset = subtract(target, point);
  if (kind === 'plane' || kind === 'mirror') {
    return makeShape(kind, { ...shape, point: addScaled(point, reject(offset, direction), 1) });
  }
  if (kind !== 'cylinder' && kind !== 'cone' && kind !== 'rotation') return shape;
  const height = dot(offset, direction);
  return makeShape(kind, {
    ...shape,
    point: addScaled(point, direction, height),
    radius: shape.radius + (kind === 'cone' ? height * Math.sin(shape.angle) : 0),
  });
}

/** The same shape with the opposite direction. */
export function reversed(shape: Shape): Shape {
  return makeShape(shape.kind, {
    ...shape,
    direction: scale(shape.direction, -1),
    angle: -shape.angle,
  });
}

/** The same cone with a half angle from 0 to 90°, so that it points to its wide end. */
export function uprightCone(shape: Shape): Shape {
  if (shape.kind !== 'cone') return shape;
  const halfTurns = Math.round(shape.angle / Math.PI);
  const cone = makeShape('cone', {
    ...shape,
    angle: shape.angle - halfTurns * Math.PI,
    radius: halfTurns % 2 === 0 ? shape.radius : -shape.radius,
  });
  return cone.angle < 0 ? reversed(cone) : cone;
}

export function apexOf({ point, direction, radius, angle }: Shape): Vector {
  return addScaled(point, direction, -radius / (Math.sin(angle) || Number.EPSILON));
}

/** Where a point lies about a shape's axis: its distance from it and its height along it. */
export function aboutAxis(shape: Shape, point: Vector): { radial: number; height: number } {
  const offset = subtract(point, shape.point);
  return { radial: norm(reject(offset, shape.direction)), height: dot(offset, shape.direction) };
}
