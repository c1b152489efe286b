import { describe, expect, test } from 'vitest';
import { stepExample } from '../../../../resources/examples/step/index.ts';
import { similarityMeasures } from '../../../../shared/brep-analysis.ts';
import { moveDirection, movePoint } from '../../../../shared/isometry.ts';
import { cross, distance, dot, norm, subtract } from '../../../../shared/vector.ts';
import { findSymmetries } from '../../../../solver/regularity/cad/find-symmetries.ts';
import { countCodes, similarity } from '../../../../solver/regularity/cad/similarity.ts';
import { isometryOf, sampler } from '../../../support/step-samples.ts';
import { holeGrid, plate, posed, replicad, solids, tally } from '../../../support/step-solids.ts';

const DEFLECTION = 0.05;
const parallel = (a, b) => norm(cross(a, b)) < 1e-6;
const isPlane = (pose, normal) => (found) =>
  found.normal &&
  parallel(found.normal, moveDirection(pose, normal)) &&
  Math.abs(dot(subtract(found.point, pose.offset), found.normal)) < 1e-4;

test.each(Object.keys(solids))(
  '%s, in a random pose, has exactly its global symmetries',
  async (name) => {
    const [build, expected] = solids[name];
    const { brep } = await posed(build(), name.length, { mesh: DEFLECTION });
    const { symmetries } = findSymmetries(brep);
    expect(tally(symmetries)).toEqual(expected);
    const misses = sampler(brep.mesh, 2 * DEFLECTION);
    const global = symmetries.filter((symmetry) => symmetry.global);
    global.forEach((symmetry, at) => {
      expect(misses(isometryOf(symmetry))).toBe(0);
      const same = (other) =>
        other.type === symmetry.type &&
        parallel(other.normal ?? other.direction, symmetry.normal ?? symmetry.direction);
      expect(global.findIndex(same)).toBe(at);
    });
  },
  30_000,
);

test('merges the faces that a file splits', async () => {
  const { brep } = await posed(solids['block with faces split off-centre'][0](), 3);
  expect(findSymmetries(brep)).toMatchObject({ faces: 10, maximalFaces: 6 });
});

describe('a plate with one hole moved by 0.01 mm', async () => {
  const { brep, pose } = await posed(plate(0.01 / Math.SQRT2), 5);
  const moved = brep.faces.findIndex(
    ({ centroid }) => distance(centroid, movePoint(pose, [30, 15, 0])) < 0.1,
  );

  test('keeps its lost mirrors as partial ones, without that hole', () => {
    const { symmetries } = findSymmetries(brep);
    expect(tally(symmetries)).toEqual({ mirror: 1 });
    for (const normal of [
      [1, 0, 0],
      [0, 1, 0],
    ]) {
      const found = symmetries.filter(isPlane(pose, normal));
      expect(found).toHaveLength(1);
      const [{ global, coverage, faces, facesButForAnEdge, asymmetricFaces }] = found;
      expect(global).toBe(false);
      expect(asymmetricFaces).toContain(moved);
      expect([faces, facesButForAnEdge, asymmetricFaces].map(({ length }) => length)).toEqual([
        6, 2, 2,
      ]);
      const hole = 2 * Math.PI * 4 * 8;
      expect(coverage).toBeCloseTo(
        1 - (2 * hole) / (2 * (6000 - 64 * Math.PI) + 320 * 8 + 4 * hole),
        3,
      );
    }
  });

  test('is symmetric again under a wider tolerance', () => {
    expect(tally(findSymmetries(brep, { tolerance: 0.02 }).symmetries)).toEqual({
      mirror: 3,
      2: 3,
    });
  });

  test.each(similarityMeasures)('has those mirrors among its candidates by %s', (measure) => {
    const { candidates } = findSymmetries(brep, { candidates: true, similarity: measure });
    for (const normal of [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ]) {
      expect(candidates.filter(isPlane(pose, normal)).map(({ source }) => source)).toEqual([
        'similarFaces',
      ]);
    }
  });
});

test('proposes the planes of a flange, which has no pairs of plane faces', async () => {
  const { brep } = await posed(solids['bolt-circle flange'][0](), 2);
  const { symmetries, candidates } = findSymmetries(brep, { candidates: true });
  for (const { normal } of symmetries.filter(({ global, type }) => global && type === 'mirror')) {
    expect(candidates.find((found) => found.normal && parallel(found.normal, normal)).source).toBe(
      'cylinderPair',
    );
  }
});

test('finds both steps of a grid, and no diagonal', async () => {
  const { brep, pose } = await posed(holeGrid(5, 3), 7);
  const rows = findSymmetries(brep).symmetries.filter(({ type }) => type === 'translation');
  expect(rows.map(({ count }) => count).sort()).toEqual([3, 5]);
  for (const { step, count, faces } of rows) {
    expect(
      Math.abs(dot(step, moveDirection(pose, count === 5 ? [1, 0, 0] : [0, 1, 0]))),
    ).toBeCloseTo(5, 6);
    expect(faces).toHaveLength(15);
  }
});

test('the example is six-fold but for its keyway', async () => {
  const { symmetries } = findSymmetries((await posed(stepExample.build(replicad), 4)).brep);
  expect(tally(symmetries)).toEqual({ mirror: 1 });
  const nearly = symmetries.filter(({ global, coverage }) => !global && coverage > 0.9);
  expect(nearly.map(({ type, order }) => order ?? type).sort()).toEqual([
    6,
    ...Array(5).fill('mirror'),
  ]);
}, 30_000);

// Edges in common, edges of each face, then the paper's CS, JI, SDC, SSC and BBC.
test.each([
  [4, 4, 4, [1, 1, 1, 1, 1]],
  [4, 5, 5, [0.8, 0.67, 0.8, 0.8, 0.8]],
  [19, 20, 20, [0.95, 0.9, 0.95, 0.95, 0.95]],
  [5, 5, 6, [0.91, 0.83, 0.91, 1, 0.83]],
  [3, 4, 4, [0.75, 0.6, 0.75, 0.75, 0.75]],
  [0, 4, 1, [0, 0, 0, 0, 0]],
])(
  "reproduces Buric's Table 1 for %i edges in common of %i and %i",
  (common, first, second, scores) => {
    const codes = (count, own) =>
      countCodes(
        Array.from({ length: count }, (_, at) => (at < common ? `oLI${10 + (at % 2)}` : own)),
      );
    const measured = similarityMeasures.map((measure) =>
      similarity(measure, codes(first, 'oCI7'), codes(second, 'iCI7')),
    );
    expect(measured.map((score) => Number(score.toFixed(2)))).toEqual(scores);
  },
);
