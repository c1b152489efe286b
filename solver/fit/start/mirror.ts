/** A mirror's normal runs along the differences of matched points, or bisects matched directions. */
import { addScaled, dot, mean, norm, normalize, subtract, to3D } from '../../../shared/vector.ts';
import type { Vector } from '../../../shared/vector.ts';
import { makeShape } from '../../geometry/shape.ts';
import { principalAxes } from '../../math/eigen.ts';
import { directedPairs, indexIn, landmarks } from './families.ts';
import type { Guess, Search } from './guess.ts';

const PAIRS = 4;

export function* guessMirror({ problem, symmetry, families }: Search): Iterable<Guess> {
  const { dimension } = problem;
  const guess = (point: Vector, direction: Vector): Guess =>
    new Map([[symmetry, makeShape('mirror', { point, direction })]]);

  for (const landmark of landmarks(dimension)) {
    const sides = families.map((family) =>
      [0, 1].map((side) =>
        mean(
          family.members
            .filter((member) => indexIn(member, symmetry) === side)
            .map((member) => landmark(family, member)),
        ),
      ),
    );
    const differences = sides.map(([from, to]) => subtract(to, from).slice(0, dimension));
    yield guess(mean(sides.flat()), to3D(principalAxes(differences).vectors[dimension - 1]));
  }

  for (const { from, to } of directedPairs(families, symmetry, dimension).slice(0, PAIRS)) {
    const middle = mean([from.point, to.point]);
    for (const sense of [1, -1]) {
      const difference = addScaled(from.direction, to.direction, -sense);
      const length = norm(difference);
      if (length < 1e-3) continue;
      // Two planes are equally far from each point of their mirror.
      const excess =
        dot(subtract(middle, from.point), from.direction) -
        sense * dot(subtract(middle, to.point), to.direction);
      const shift = from.kind === 'plane' ? -excess / length : 0;
      yield guess(addScaled(middle, difference, shift / length), normalize(difference));
    }
  }
}
