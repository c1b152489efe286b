/** Constraints on the angles between directions that have no sense: normals, axes and steps. */
import { addScaled, DEGREE, dot, normalize, sine, type Vector } from '../../../shared/vector.ts';
import type { Shape } from '../../geometry/shape.ts';
import { angles, type Relation, type Residual } from './relation.ts';

export function directionOf(shape: Shape): Vector {
  return shape.locus === 'step' ? normalize(shape.point) : shape.direction;
}

/** The angle between two unit vectors, from 0 to π. */
export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(sine(a, b), dot(a, b));
}

/** The angle between two shapes as a constraint means it, from 0 to 90 degrees. */
export function angleOfShapes(a: Shape, b: Shape): number {
  const degrees = angleBetween(directionOf(a), directionOf(b)) / DEGREE;
  const acute = Math.min(degrees, 180 - degrees);
  return a.isFlat === b.isFlat ? acute : 90 - acute;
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

/** The constraint that two operands meet at an angle. As in CAD, a plane's normal meets the plane at 90°. */
function meetingAt(degrees?: number): Relation {
  return {
    operandCounts: [2],
    needs: 'two operands that each have a direction, an axis or a plane',
    branches({ operands, value }) {
      if (operands.some(({ locus }) => locus === 'centre')) return [];
      const alike = operands[0].isFlat === operands[1].isFlat;
      return directionsAt(operands, alike ? (degrees ?? value) : 90 - (degrees ?? value));
    },
  };
}

export const parallel = meetingAt(0);
export const perpendicular = meetingAt(90);
export const angle: Relation = {
  ...meetingAt(),
  value: { accepts: (value) => value >= 0 && value <= 90, expected: 'from 0 to 90 degrees' },
};
