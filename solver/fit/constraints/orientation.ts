/** Angles between directions that have no sense: normals, axes and steps. */
import type { Dimension } from '../../../shared/cloud.ts';
import {
  DEGREE,
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  type Vector,
} from '../../../shared/vector.ts';
import { hasAxis, type Shape } from '../../geometry/shape.ts';
import { angles, type Residual } from './relation.ts';

export function isFlat({ kind }: Shape): boolean {
  return kind === 'plane' || kind === 'mirror';
}

export function isAxial(shape: Shape, dimension: Dimension): boolean {
  return hasAxis(shape) || (shape.kind === 'rotation' && dimension === 3);
}

export function directionOf(shape: Shape): Vector {
  return shape.kind === 'translation' ? normalize(shape.point) : shape.direction;
}

/** From 0 to π. */
export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(norm(cross(a, b)), dot(a, b));
}

/** Holds the two operands' directions `degrees` apart, on the side where they start. */
export function directionsAt([first, second]: Shape[], degrees: number): Residual[] {
  const sense = dot(directionOf(first), directionOf(second)) < 0 ? -1 : 1;
  const target = (sense > 0 ? degrees : 180 - degrees) * DEGREE;
  return [
    ([a, b]) =>
      // The angle itself has no slope at 0°, so there the vectors are matched instead.
      degrees === 0
        ? angles(...addScaled(directionOf(a), directionOf(b), -sense))
        : angles(angleBetween(directionOf(a), directionOf(b)) - target),
  ];
}

/** As in CAD: an axis meets a plane at 90° when it runs along the normal. */
export function meetAt(operands: Shape[], dimension: Dimension, degrees: number): Residual[] {
  const directed = (shape: Shape): boolean =>
    isFlat(shape) || isAxial(shape, dimension) || shape.kind === 'translation';
  if (!operands.every(directed)) return [];
  const alike = isFlat(operands[0]) === isFlat(operands[1]);
  return directionsAt(operands, alike ? degrees : 90 - degrees);
}

export const NEEDS_DIRECTIONS = 'two operands that each have a direction, an axis or a plane';
