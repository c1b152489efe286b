import { expect, test } from 'vitest';
import { findCongruences } from '../../../../solver/regularity/congruence/find-congruences.ts';
import { fromMatrix, sampler } from '../../../support/step-samples.ts';
import {
  holeGrid,
  plate,
  polygon,
  posed,
  prism,
  replicad,
  spline,
  threeBosses,
} from '../../../support/step-solids.ts';

/** Members, faces a member, and isometries to each member. */
const shapesOf = ({ groups }) =>
  groups.map(({ members, isometries }) => [
    members.length,
    members[0].length,
    isometries.length / (members.length - 1),
  ]);

function expectIsometriesHold({ groups }, { mesh }, reach) {
  const misses = sampler(mesh, reach);
  for (const { members, isometries } of groups) {
    for (const { from, to, matrix } of isometries)
      expect(misses(fromMatrix(matrix), members[from], members[to])).toBe(0);
  }
}

const GAO = [
  [2, 5, 8],
  [3, 4, 16],
  [8, 1, 4],
];

test("gives the groups of Gao's three-boss block", async () => {
  const { brep } = await posed(threeBosses(), 1, { mesh: true });
  const found = findCongruences(brep);
  expect(shapesOf(found)).toEqual(GAO);
  expect(found.groups[0].isometries.filter(({ mirrored }) => mirrored)).toHaveLength(4);
  expectIsometriesHold(found, brep, 1e-6);
});

test.each([
  [0.002, 1],
  [0.02, 2],
  [0.02, 3],
  [0.05, 4],
])('and with noise of %f mm (seed %i)', async (noise, seed) => {
  const { brep } = await posed(threeBosses(noise, seed), seed, { mesh: true });
  for (const tolerance of ['auto', 4 * noise]) {
    const found = findCongruences(brep, { tolerance });
    expect(shapesOf(found)).toEqual(GAO);
    expectIsometriesHold(found, brep, 2 * found.tolerance);
  }
  if (noise > 0.01)
    expect(findCongruences(brep).groups.filter(({ members }) => members[0].length > 1)).toEqual([]);
});

test('relates a chiral boss to its mirror image by a reflection only, and not to a pocket', async () => {
  const outline = () =>
    polygon([
      [0, 0],
      [9, 0],
      [2, 5],
    ]);
  const shape = replicad
    .makeBox([-30, -20, -6], [40, 25, 0])
    .fuse(prism(outline().translate(5, 3), 0, 4))
    .fuse(prism(outline(), 0, 4).mirror('YZ').rotate(35).translate(-12, -4, 0))
    .cut(prism(outline().translate(22, 10), -4, 0));
  const { brep } = await posed(shape, 2, { mesh: true });
  const found = findCongruences(brep);
  expect(shapesOf(found)[0]).toEqual([2, 4, 1]);
  expect(found.groups[0].isometries[0].mirrored).toBe(true);
  expectIsometriesHold(found, brep, 1e-6);
});

test('cuts a spline into its teeth', async () => {
  const { brep } = await posed(spline(24), 3, { mesh: 0.01 });
  const found = findCongruences(brep);
  expect(shapesOf(found)[0].slice(0, 2)).toEqual([24, 4]);
  expectIsometriesHold(found, brep, 0.03);
});

test('groups equal holes wherever they are, and gives their axis', async () => {
  for (const [shape, count] of [
    [plate(0.7), 4],
    [holeGrid(6, 5), 30],
  ]) {
    const { brep } = await posed(shape, 4, { mesh: 0.02 });
    const found = findCongruences(brep, { tolerance: 'auto' });
    const holes = found.groups.find(({ axis }) => axis);
    expect(holes.members).toHaveLength(count);
    expectIsometriesHold(found, brep, 0.05);
  }
});
