/** The `fixed` constraint, which holds a primitive or symmetry at its start values. */
import { addScaled, dot, subtract, type Vector } from '../../../shared/vector.ts';
import { heightOver, type Shape, type ShapeFields } from '../../geometry/shape.ts';
import { angles, lengths, together, type Relation, type Residual } from './relation.ts';

/** How far a shape is from a stated point. A plane or axis need only pass through it. */
function offsetFrom(shape: Shape, point: Vector): number[] {
  if (shape.isFlat) return [heightOver(shape, point)];
  return shape.vertex ? subtract(shape.vertex, point) : shape.offsetOf(point);
}

/** Whether the model gives `fixed` something to hold. A rotation's angle follows from its order. */
export function statesGeometry({ type }: Shape, stated: Partial<ShapeFields>): boolean {
  return Object.keys(stated).some((field) => field !== 'angle' || type !== 'rotation');
}

/** Holds the fields that the model states or, if it states none, all that were found. */
export const fixed: Relation = {
  operandCounts: [1],
  needs: 'one primitive or symmetry',
  branches({ operands: [start], stated }) {
    const cone = start.type === 'cone';
    const found = start.with({ point: start.vertex });
    const held = statesGeometry(start, stated) ? stated : found;
    const { point, direction, radius, majorRadius, angle } = held;
    const parts: Residual[] = [];
    if (point) parts.push(([shape]) => lengths(...offsetFrom(shape, point)));
    if (direction && (start.isFlat || start.hasAxis)) {
      const sense = cone || dot(start.direction, direction) >= 0 ? 1 : -1;
      parts.push(([shape]) => angles(...addScaled(shape.direction, direction, -sense)));
    }
    if (radius && !cone) parts.push(([shape]) => lengths(shape.radius - radius));
    if (majorRadius) parts.push(([shape]) => lengths(shape.majorRadius - majorRadius));
    if (angle && cone) parts.push(([shape]) => angles(shape.angle - angle));
    return together([parts[0]], ...parts.slice(1).map((part) => [part]));
  },
};
