import type { Dimension } from '../../../shared/cloud.ts';
import { addScaled, dot, reject, subtract, type Vector } from '../../../shared/vector.ts';
import { apexOf, type Shape } from '../../geometry/shape.ts';
import { isAxial, isFlat } from './orientation.ts';
import { angles, lengths, together, type Relation, type Residual } from './relation.ts';

/** A plane or axis need only pass through the point. */
function offsetFrom(shape: Shape, point: Vector, dimension: Dimension): number[] {
  if (shape.kind === 'cone') return subtract(apexOf(shape), point);
  const offset = subtract(shape.point, point);
  if (isFlat(shape)) return [dot(offset, shape.direction)];
  const slides = isAxial(shape, dimension) && shape.kind !== 'torus';
  return slides ? reject(offset, shape.direction) : offset;
}

/** Whether the model gives `fixed` something to hold. A rotation's order is never an unknown. */
export function statesGeometry({ kind }: Shape, stated: Partial<Shape>): boolean {
  const sized = 'radius' in stated || 'majorRadius' in stated;
  return (
    'point' in stated || 'direction' in stated || sized || (kind === 'cone' && 'angle' in stated)
  );
}

/** Holds the fields that the model states or, if it states none, all that were found. */
export const fixed: Relation = {
  operandCounts: [1],
  needs: 'one primitive or symmetry',
  branches({ operands: [start], dimension, stated }) {
    const cone = start.kind === 'cone';
    const found = cone ? { ...start, point: apexOf(start) } : start;
    const held = statesGeometry(start, stated) ? stated : found;
    const { point, direction, radius, majorRadius, angle } = held;
    const parts: Residual[] = [];
    if (point) parts.push(([shape]) => lengths(...offsetFrom(shape, point, dimension)));
    if (direction && (isFlat(start) || isAxial(start, dimension))) {
      const sense = cone || dot(start.direction, direction) >= 0 ? 1 : -1;
      parts.push(([shape]) => angles(...addScaled(shape.direction, direction, -sense)));
    }
    if (radius && !cone) parts.push(([shape]) => lengths(shape.radius - radius));
    if (majorRadius) parts.push(([shape]) => lengths(shape.majorRadius - majorRadius));
    if (angle && cone) parts.push(([shape]) => angles(shape.angle - angle));
    return together([parts[0]], ...parts.slice(1).map((part) => [part]));
  },
};
