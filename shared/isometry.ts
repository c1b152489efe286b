/** Rigid motions and reflections, x ↦ L x + offset, and the copies that they make. */
import type { PrimitiveGeometry, SymmetryGeometry } from './geometry.ts';
import { DEGREE, add, cross, dot, scale, subtract, to3D, type Vector } from './vector.ts';

export interface Isometry {
  /** L, row by row. */
  linear: number[];
  offset: Vector;
}

export const IDENTITY: Isometry = { linear: [1, 0, 0, 0, 1, 0, 0, 0, 1], offset: [0, 0, 0] };

export function moveDirection({ linear: m }: Isometry, direction: Vector): Vector {
  const x = direction[0];
  const y = direction[1];
  if (direction.length === 2) return [m[0] * x + m[1] * y, m[3] * x + m[4] * y];
  const z = direction[2];
  return [
    m[0] * x + m[1] * y + m[2] * z,
    m[3] * x + m[4] * y + m[5] * z,
    m[6] * x + m[7] * y + m[8] * z,
  ];
}

export function movePoint(isometry: Isometry, point: Vector): Vector {
  return add(moveDirection(isometry, point), isometry.offset);
}

/** Moves an array that holds three numbers a point, into a new array. */
export function movePositions(
  { linear: m, offset }: Isometry,
  positions: Float64Array,
): Float64Array {
  const moved = new Float64Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    moved[at] = m[0] * x + m[1] * y + m[2] * z + offset[0];
    moved[at + 1] = m[3] * x + m[4] * y + m[5] * z + offset[1];
    moved[at + 2] = m[6] * x + m[7] * y + m[8] * z + offset[2];
  }
  return moved;
}

export function translationBy(step: Vector): Isometry {
  return { linear: IDENTITY.linear, offset: to3D(step) };
}

function keeping(point: Vector, linear: number[]): Isometry {
  const fixed = to3D(point);
  return { linear, offset: subtract(fixed, moveDirection({ linear, offset: fixed }, fixed)) };
}

/** Right-handed about the unit vector `direction`. */
export function rotationAbout(point: Vector, direction: Vector, radians: number): Isometry {
  const [x, y, z] = direction;
  const c = Math.cos(radians);
  const s = Math.sin(radians);
  const t = 1 - c;
  // prettier-ignore
  return keeping(point, [
    t * x * x + c,     t * x * y - s * z, t * x * z + s * y,
    t * x * y + s * z, t * y * y + c,     t * y * z - s * x,
    t * x * z - s * y, t * y * z + s * x, t * z * z + c,
  ]);
}

export function reflectionIn(point: Vector, normal: Vector): Isometry {
  const [x, y, z] = to3D(normal);
  // prettier-ignore
  return keeping(point, [
    1 - 2 * x * x, -2 * x * y,    -2 * x * z,
    -2 * x * y,    1 - 2 * y * y, -2 * y * z,
    -2 * x * z,    -2 * y * z,    1 - 2 * z * z,
  ]);
}

/** `first`, then `second`. */
export function compose(first: Isometry, second: Isometry): Isometry {
  const a = second.linear;
  const b = first.linear;
  const linear: number[] = [];
  for (let row = 0; row < 9; row += 3) {
    for (let column = 0; column < 3; column++) {
      linear.push(a[row] * b[column] + a[row + 1] * b[column + 3] + a[row + 2] * b[column + 6]);
    }
  }
  return { linear, offset: movePoint(second, first.offset) };
}

export function invert({ linear: m, offset }: Isometry): Isometry {
  const linear = [m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]];
  return { linear, offset: scale(moveDirection({ linear, offset }, offset), -1) };
}

export function reflects({ linear: m }: Isometry): boolean {
  return dot(cross(m.slice(0, 3), m.slice(3, 6)), m.slice(6)) < 0;
}

/** What makes copy `index` of one symmetry. */
export function symmetryIsometry(symmetry: SymmetryGeometry, index: number): Isometry {
  switch (symmetry.type) {
    case 'translation':
      return translationBy(scale(symmetry.step, index));
    case 'rotation':
      return rotationAbout(
        symmetry.point,
        symmetry.direction ?? [0, 0, 1],
        index * symmetry.angle * DEGREE,
      );
    case 'mirror':
      return index % 2 === 0 ? IDENTITY : reflectionIn(symmetry.point, symmetry.normal);
  }
}

/** What carries a base primitive that is `under` these symmetries to one of its copies. */
export function copyIsometry(under: SymmetryGeometry[], copy: number[]): Isometry {
  return under
    .map((symmetry, level) => symmetryIsometry(symmetry, copy[level]))
    .reduce(compose, IDENTITY);
}

/** Returns geometry fields only. A reflected line is reversed, so deviations keep their sign. */
export function movePrimitive(isometry: Isometry, geometry: PrimitiveGeometry): PrimitiveGeometry {
  const point = (vector: Vector): Vector => movePoint(isometry, vector);
  const turn = (vector: Vector): Vector => moveDirection(isometry, vector);
  switch (geometry.type) {
    case 'line':
      return {
        type: 'line',
        point: point(geometry.point),
        direction: scale(turn(geometry.direction), reflects(isometry) ? -1 : 1),
      };
    case 'plane':
      return { type: 'plane', point: point(geometry.point), normal: turn(geometry.normal) };
    case 'circle':
    case 'sphere':
      return { type: geometry.type, center: point(geometry.center), radius: geometry.radius };
    case 'cylinder':
      return {
        type: 'cylinder',
        point: point(geometry.point),
        direction: turn(geometry.direction),
        radius: geometry.radius,
      };
    case 'cone':
      return {
        type: 'cone',
        apex: point(geometry.apex),
        direction: turn(geometry.direction),
        halfAngle: geometry.halfAngle,
      };
    case 'torus':
      return {
        type: 'torus',
        center: point(geometry.center),
        direction: turn(geometry.direction),
        majorRadius: geometry.majorRadius,
        minorRadius: geometry.minorRadius,
      };
  }
}

/** Keeps any other fields. */
export function moveSymmetry<Symmetry extends SymmetryGeometry>(
  pose: Isometry,
  symmetry: Symmetry,
): Symmetry {
  if (symmetry.type === 'translation') {
    return { ...symmetry, step: moveDirection(pose, symmetry.step) };
  }
  const point = movePoint(pose, symmetry.point);
  if (symmetry.type === 'mirror') {
    return { ...symmetry, point, normal: moveDirection(pose, symmetry.normal) };
  }
  return {
    ...symmetry,
    point,
    angle: reflects(pose) ? -symmetry.angle : symmetry.angle,
    ...(symmetry.direction && { direction: moveDirection(pose, symmetry.direction) }),
  };
}
