/** Arithmetic on 2D and 3D vectors, held as plain arrays. */

/** Two or three numbers. A result is as long as the first argument; a missing z counts as 0. */
export type Vector = number[];

export const DEGREE = Math.PI / 180;
export const TURN = 2 * Math.PI;
export const UP: Vector = [0, 0, 1];
export const AXES: Vector[] = [[1, 0, 0], [0, 1, 0], UP];

/** a + factor · b */
export function addScaled(a: Vector, b: Vector, factor: number): Vector {
  const x = a[0] + factor * b[0];
  const y = a[1] + factor * b[1];
  return a.length === 2 ? [x, y] : [x, y, a[2] + factor * (b[2] ?? 0)];
}

export function add(a: Vector, b: Vector): Vector {
  return addScaled(a, b, 1);
}

export function subtract(a: Vector, b: Vector): Vector {
  return addScaled(a, b, -1);
}

export function scale(a: Vector, factor: number): Vector {
  const x = a[0] * factor;
  const y = a[1] * factor;
  return a.length === 2 ? [x, y] : [x, y, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + (a[2] ?? 0) * (b[2] ?? 0);
}

/** The cross product, which always has three numbers. */
export function cross(a: Vector, b: Vector): Vector {
  const az = a[2] ?? 0;
  const bz = b[2] ?? 0;
  return [a[1] * bz - az * b[1], az * b[0] - a[0] * bz, a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  const z = a.length === 2 ? 0 : a[2] - (b[2] ?? 0);
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + z * z);
}

/** The zero vector stays zero. */
export function normalize(a: Vector): Vector {
  return scale(a, 1 / (norm(a) || 1));
}

/** The part of `a` across the unit vector `direction`. */
export function reject(a: Vector, direction: Vector): Vector {
  return addScaled(a, direction, -dot(a, direction));
}

export function mean(vectors: Vector[]): Vector {
  return scale(vectors.reduce(add), 1 / vectors.length);
}

export function to3D(a: Vector): Vector {
  return [a[0], a[1], a[2] ?? 0];
}

/** Point `index` of an array that holds three numbers a point. */
export function vectorAt(values: ArrayLike<number>, index: number): Vector {
  return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}

/** Unit vectors u, v that make (u, v, direction) right-handed. If `direction` lies in xy, so does u. */
export function basisAcross(direction: Vector): [Vector, Vector] {
  const steep = Math.abs(direction[2] ?? 0) > 0.9;
  const u = normalize(cross(steep ? [0, 1, 0] : [0, 0, 1], direction));
  return [u, cross(direction, u)];
}

/** A direction or its opposite: whichever has a positive largest component. */
export function canonicalSense(direction: Vector): Vector {
  const largest = direction.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return largest < 0 ? scale(direction, -1) : direction;
}

/** Every point of an array that holds three numbers a point. */
export function vectorsOf(values: ArrayLike<number>): Vector[] {
  return Array.from({ length: values.length / 3 }, (_, index) => vectorAt(values, index));
}

/** Puts points into one array, three numbers a point. */
export function pack(points: Vector[]): Float64Array {
  const values = new Float64Array(3 * points.length);
  points.forEach((point, index) => values.set(point, 3 * index));
  return values;
}

/** The sine of the angle between two unit vectors, whatever their senses. */
export function sine(a: Vector, b: Vector): number {
  return norm(cross(a, b));
}

/** The angle in radians from `a` to `b`, right-handed about the unit vector `axis` and seen along it. */
export function turnBetween(a: Vector, b: Vector, axis: Vector): number {
  return Math.atan2(dot(cross(a, b), axis), dot(a, b) - dot(a, axis) * dot(b, axis));
}

/** A right-handed orthonormal basis, with x along the first vector and y towards the second. */
export function basisOf(first: Vector, second: Vector): Vector[] {
  const x = normalize(first);
  const y = normalize(reject(second, x));
  return [x, y, cross(x, y)];
}
