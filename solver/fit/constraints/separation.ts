/** Distances between the centres, axes and planes that operands stand for. */
import {
  addScaled,
  dot,
  norm,
  normalize,
  reject,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import type { Shape } from '../../geometry/shape.ts';
import { directionsAt } from './orientation.ts';
import { lengths, SIGNS, swapped, together, type Residual } from './relation.ts';

const LOCI = ['centre', 'axis', 'flat'] as const;
export type Locus = (typeof LOCI)[number];

/** A torus stands for its centre towards a plane that it lies flat on, otherwise for its axis. */
export function lociOf(operands: Shape[]): (Locus | undefined)[] {
  return operands.map(({ locus, hasCentre, direction }, index) => {
    const other = operands[1 - index];
    const facing = other.isFlat && Math.abs(dot(direction, other.direction)) > Math.SQRT1_2;
    return locus === 'step' ? undefined : hasCentre && facing ? 'centre' : locus;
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
    return normalize(addScaled(b.direction, a.direction, sense));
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
