import { dot, subtract } from '../../../shared/vector.ts';
import { apexOf, type Shape } from '../../geometry/shape.ts';
import { directionsAt, isFlat } from './orientation.ts';
import { SIGNS, lengths, together, type Relation, type Residual } from './relation.ts';

export function hasDepth({ kind }: Shape): boolean {
  return kind === 'plane' || kind === 'cone' || kind === 'sphere' || kind === 'torus';
}

/** Signed. A cone is measured at its apex, and a sphere or torus at its centre. */
export function depthUnder(shape: Shape, plane: Shape): number {
  const point = shape.kind === 'cone' ? apexOf(shape) : shape.point;
  return dot(subtract(plane.point, point), plane.direction);
}

/** The first operand lies as far from the second as the third does from the fourth. */
export const equalDepth: Relation = {
  operandCounts: [4],
  needs:
    'two pairs, each a plane, cone, sphere or torus and then the plane that it is measured from',
  branches({ operands }) {
    if (!operands.every((shape, at) => (at % 2 === 0 ? hasDepth(shape) : isFlat(shape)))) return [];
    const parallels = [0, 2]
      .filter((at) => isFlat(operands[at]))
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
