import { expect, test } from 'vitest';
import { parts } from '../../../support/parts/index.ts';
import { squares } from '../../../../resources/examples/squares.ts';
import { synthesize } from '../../../../resources/examples/synthesize.ts';
import { movePoint } from '../../../../shared/isometry.ts';
import { vectorAt } from '../../../../shared/vector.ts';
import { PointTree } from '../../../../solver/math/point-tree.ts';
import { operations } from '../../../../solver/operations/index.ts';
import { fromMatrix } from '../../../support/step-samples.ts';

/** Every isometry takes the points of member 0 to within `reach` of the other member's. */
function expectPointsFollow({ cloud, labels }, { members, isometries }, reach) {
  const pointsOf = (own) =>
    [...labels.keys()]
      .filter((at) => own.includes(labels[at]))
      .map((at) => vectorAt(cloud.positions, at));
  const points = members.map(pointsOf);
  const trees = points.map((own) => new PointTree(Float64Array.from(own.flat())));
  for (const { to, matrix } of isometries) {
    const missed = points[0].filter(
      (point) => trees[to].nearest(...movePoint(fromMatrix(matrix), point), reach) < 0,
    );
    expect(missed.length / points[0].length).toBeLessThan(0.02);
  }
}

test('finds the countersunk holes of a scanned flange', async () => {
  const { cloud } = parts.find(({ id }) => id === 'flange').generate({ points: 25_000 });
  const fitted = { cloud, ...(await operations.reconstruct({ cloud }, {})) };
  const { groups } = await operations.scanCongruence(fitted, {});
  expect(groups.map(({ members }) => [members.length, members[0].length])).toEqual([[6, 2]]);
  expectPointsFollow(fitted, groups[0], 2);
}, 60_000);

test('finds the rounded squares of a 2D scan', async () => {
  const { cloud, labels, model } = synthesize(squares);
  const fitted = { cloud, labels, result: await operations.fit({ cloud, labels, model }, {}) };
  const { groups, faces } = await operations.scanCongruence(fitted, {});
  const [{ members, isometries }] = groups;
  expect(members.map(({ length }) => length)).toEqual(Array(faces / 8).fill(8));
  expect(isometries).toHaveLength(8 * (members.length - 1));
  expectPointsFollow(fitted, groups[0], 1);
});
