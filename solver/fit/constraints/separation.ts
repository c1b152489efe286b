/** Distances between the centres, axes and planes that operands stand for. */
import type { Dimension } from '../../../shared/cloud.ts';
import { addScaled, dot, norm, reject, subtract, type Vector } from '../../../shared/vector.ts';
import type { Shape } from '../../geometry/shape.ts';
import { directionsAt, isAxial, isFlat } from './orientation.ts';
import { SIGNS, lengths, swapped, together, type Residual } from './relation.ts';

const LOCI = ['centre', 'axis', 'flat'] as const;
export type Locus = (typeof LOCI)[number];

/** A torus stands for its centre towards a plane that it lies flat on, otherwise for its axis. */
export function lociOf(operands: Shape[], dimension: Dimension): (Locus | undefined)[] {
  return operands.map((shape, index) => {
    const other = operands[1 - index];
    if (shape.kind === 'translation') return undefined;
    if (isFlat(shape)) return 'flat';
    const facing = Math.abs(dot(shape.direction, other.direction)) > Math.SQRT1_2;
    if (shape.kind === 'torus' && isFlat(other) && facing) return 'centre';
    return isAxial(shape, dimension) ? 'axis' : 'centre';
  });
}

/** A length, or 0 for operands that must meet: there a distance has no slope. */
export type Gap = 0 | ((a: Shape, b: Shape) => number);

function apart(offset: (a: Shape, b: Shape) => Vector, gap: Gap): Residual[] {
  if (gap === 0) return [([a, b]) => lengths(...offset(a, b))];
  return [([a, b]) => lengths(norm(offset(a, b)) - gap(a, b))];
}

/** Holds two operands `gap` apart. Axes and planes are held parallel too. */
export function separatedBy(operands: Shape[], [first, second]: Locus[], gap: Gap): Residual[] {
  if (LOCI.indexOf(first) > LOCI.indexOf(second)) {
    const reverse: Gap = gap === 0 ? 0 : (a, b) => gap(b, a);
    return swapped(separatedBy([operands[1], operands[0]], [second, first], reverse));
  }
  const between = (a: Shape, b: Shape): Vector => subtract(a.point, b.point);
  if (second === 'centre') return apart(between, gap);
  const parallel = first === 'centre' ? [] : [directionsAt(operands, first === second ? 0 : 90)];
  const sense = dot(operands[0].direction, operands[1].direction) < 0 ? -1 : 1;
  // Until two axes or planes are parallel, their distance is taken along their mean direction.
  const shared = (a: Shape, b: Shape): Vector => {
    if (first !== second) return b.direction;
    const sum = addScaled(b.direction, a.direction, sense);
    const length = norm(sum);
    return sum.map((value) => value / length);
  };
  if (second === 'axis') {
    return together(
      apart((a, b) => reject(between(a, b), shared(a, b)), gap),
      ...parallel,
    );
  }
  const sides = SIGNS.map(
    (side): Residual =>
      ([a, b]) =>
        lengths(dot(between(a, b), shared(a, b)) - (gap === 0 ? 0 : side * gap(a, b))),
  );
  return together(sides, ...parallel);
}
