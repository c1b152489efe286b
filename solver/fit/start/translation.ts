/** Steps, by regression of the copies' positions on their indices. */
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { leastSquares } from '../../math/least-squares.ts';
import { indexIn, LANDMARKS } from './families.ts';
import type { Guess, Search } from './guess.ts';

export function* guessTranslations({ problem, families, shapes }: Search): Iterable<Guess> {
  const members = families.flatMap((family) =>
    family.members.map((member) => ({ family, member })),
  );
  const sought = [...new Set(members.flatMap(({ member }) => member.observation.under))].filter(
    (element) => !shapes[element],
  );
  const rows = members.map(({ family, member }) => [
    ...sought.map((element) => indexIn(member, element) - indexIn(family.members[0], element)),
    ...families.map((other) => (other === family ? 1 : 0)),
  ]);
  for (const landmark of LANDMARKS) {
    const points = members.map(({ family, member }) => landmark(family, member));
    const slopes = [0, 1, 2].map((axis) =>
      leastSquares(
        rows,
        points.map((point) => point[axis]),
      ),
    );
    yield new Map(
      sought.map((element, at) => [
        element,
        Symmetry.translation(
          slopes.map((slope) => slope[at]),
          problem.dimension,
        ),
      ]),
    );
  }
}
