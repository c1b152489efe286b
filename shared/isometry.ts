/** Rigid motions and reflections, x ↦ L x + offset, and the copies that they make. */
import { fieldKinds, geometryOf, type Field, type Geometry } from './geometry.ts';
import { cross, dot, scale, subtract, to3D, vectorAt, type Vector } from './vector.ts';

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

export function movePoint({ linear: m, offset }: Isometry, point: Vector): Vector {
  const z = point.length === 2 ? 0 : point[2];
  const x = m[0] * point[0] + m[1] * point[1] + m[2] * z + offset[0];
  const y = m[3] * point[0] + m[4] * point[1] + m[5] * z + offset[1];
  return point.length === 2
    ? [x, y]
    : [x, y, m[6] * point[0] + m[7] * point[1] + m[8] * z + offset[2]];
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

/** The right-handed rotation about the axis through `point` along the unit vector `direction`. */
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

/** The isometry that applies `first`, then `second`. */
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

/** Returns the geometry's fields only. A reflected line is reversed, so deviations keep their sign. */
export function moveGeometry<Moved extends Geometry>(isometry: Isometry, geometry: Moved): Moved {
  const sense = reflects(isometry) ? -1 : 1;
  const moved = Object.entries(geometryOf(geometry)).map(([field, value]) => {
    const kind = fieldKinds[field as Field];
    if (kind === 'position') return [field, movePoint(isometry, value as Vector)];
    if (kind !== 'direction' && kind !== 'step') {
      return [field, field === 'angle' ? sense * (value as number) : value];
    }
    return [
      field,
      scale(moveDirection(isometry, value as Vector), geometry.type === 'line' ? sense : 1),
    ];
  });
  return Object.fromEntries(moved);
}

/** Carries coordinates in a frame, given by its origin and orthonormal axes, to those around it. */
export function fromFrame(origin: Vector, [x, y, z]: Vector[]): Isometry {
  return { linear: [x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]], offset: origin };
}

export function intoFrame(origin: Vector, axes: Vector[]): Isometry {
  return invert(fromFrame(origin, axes));
}

/** Carries a scan's coordinates to those of a section: x and y in its plane, and z along its normal. */
export function intoPlane({
  point,
  normal,
  xAxis,
}: {
  point: Vector;
  normal: Vector;
  xAxis: Vector;
}): Isometry {
  return intoFrame(point, [xAxis, cross(normal, xAxis), normal]);
}

/** The 4 × 4 matrix, row by row, as results hold it. */
export function toMatrix({ linear, offset }: Isometry): number[] {
  return [...offset.flatMap((shift, row) => [...vectorAt(linear, row), shift]), 0, 0, 0, 1];
}
