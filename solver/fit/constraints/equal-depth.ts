import { heightOver, type Shape } from '../../geometry/shape.ts';
import { Surface } from '../../geometry/surface.ts';
import { directionsAt } from './orientation.ts';
import { lengths, SIGNS, together, type Relation, type Residual } from './relation.ts';

export function hasDepth(shape: Shape): boolean {
  return shape instanceof Surface && (shape.isFlat || shape.vertex !== undefined);
}

/** A shape's signed depth under a plane. A cone is measured at its apex, a sphere or torus at its centre. */
export function depthUnder(shape: Shape, plane: Shape): number {
  return -heightOver(plane, shape.vertex ?? shape.point);
}

/** The first operand lies as far from the second as the third does from the fourth. */
export const equalDepth: Relation = {
  operandCounts: [4],
  needs:
    'two pairs, each a plane, cone, sphere or torus and then the plane that it is measured from',
  branches({ operands }) {
    if (!operands.every((shape, at) => (at % 2 === 0 ? hasDepth(shape) : shape.isFlat))) return [];
    const parallels = [0, 2]
      .filter((at) => operands[at].isFlat)
      .map((at) =>
        directionsAt(operands.slice(at), 0).map(
          (parallel): Residual =>
            (shapes) =>
              parallel(shapes.slice(at)),
        ),
      );
    const sides = SIGNS.map(
      (side): Residual =>
        ([a, b, c, d]) =>
          lengths(depthUnder(a, b) - side * depthUnder(c, d)),
    );
    return together(sides, ...parallels);
  },
};
