/** A mirror's normal runs along the differences of matched points, or bisects matched directions. */
import {
  addScaled,
  AXES,
  mean,
  norm,
  normalize,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { heightOver } from '../../geometry/shape.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { Scatter } from '../../math/scatter.ts';
import { directedPairs, indexIn, LANDMARKS } from './families.ts';
import type { Guess, Search } from './guess.ts';

const PAIRS = 4;

export function* guessMirror({ problem, symmetry, families }: Search): Iterable<Guess> {
  const { dimension } = problem;
  const guess = (point: Vector, direction: Vector): Guess =>
    new Map([[symmetry, Symmetry.mirror({ point, direction }, dimension)]]);

  for (const landmark of LANDMARKS) {
    const sides = families.map((family) =>
      [0, 1].map((side) =>
        mean(
          family.members
            .filter((member) => indexIn(member, symmetry) === side)
            .map((member) => landmark(family, member)),
        ),
      ),
    );
    const differences = sides.map(([from, to]) => subtract(to, from));
    const [, , along] = Scatter.of(differences).principalAxes().vectors;
    yield guess(mean(sides.flat()), dimension === 2 && along[2] ? AXES[1] : along);
  }

  for (const { from, to } of directedPairs(families, symmetry).slice(0, PAIRS)) {
    const middle = mean([from.point, to.point]);
    for (const sense of [1, -1]) {
      const difference = addScaled(from.direction, to.direction, -sense);
      const length = norm(difference);
      if (length < 1e-3) continue;
      // Two planes are equally far from each point of their mirror.
      const excess = heightOver(from, middle) - sense * heightOver(to, middle);
      const shift = from.isFlat ? -excess / length : 0;
      yield guess(addScaled(middle, difference, shift / length), normalize(difference));
    }
  }
}
