import { describe, expect, test } from 'vitest';
import { movePositions } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { add, addScaled, mean, pack, scale, subtract, TURN } from '../../../shared/vector.ts';
import { mendMesh } from '../../../solver/scan/mend/mend.ts';
import { describeMesh } from '../../../solver/scan/mesh/describe.ts';
import { measureFacets } from '../../../solver/scan/mesh/mesh-normals.ts';
import { expectManifold } from '../../support/mesh-checks.ts';
import { randomPose } from '../../support/pose.ts';
import { box } from '../../support/scan-files.ts';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const SEEDS = times(60, (index) => index + 1);
const split = ([a, b, c, d]) => [[a, b, c], [a, c, d]]; // prettier-ignore
const reversed = (facets) => facets.map((corners) => corners.toReversed());

/** Six squares, facing outwards. Facets are lists of points. */
const squares = (at, side = 1) =>
  box.faces.map((face) =>
    face.map((bits) => addScaled(at, [bits & 1, (bits >> 1) & 1, bits >> 2], side)),
  );
const cube = (at, side) => squares(at, side).flatMap(split);

/** The outside of some unit cells. */
function outsideOf(cells) {
  const filled = new Set(cells.map(String));
  const beyond = (cell, square) => subtract(scale(mean(square), 2), add(cell, [1, 1, 1]));
  return cells.flatMap((cell) =>
    squares(cell)
      .filter((square) => !filled.has(String(beyond(cell, square))))
      .flatMap(split),
  );
}
const block = (side) =>
  times(side ** 3, (at) => [at % side, Math.floor(at / side) % side, Math.floor(at / side ** 2)]);

function mend(facets, pose) {
  const vertices = pack(facets.flat());
  const triangles = Uint32Array.from(facets.flat().keys());
  const { mesh, mended } = mendMesh({
    vertices: pose ? movePositions(pose, vertices) : vertices,
    triangles,
  });
  return { ...describeMesh(mesh), mended, openEdges: expectManifold(mesh) };
}

const shuffled = (items, random) =>
  items
    .map((item) => [random.uniform(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

describe('a damaged mesh of a known solid', () => {
  /** A block with a void that holds a loose cube, and a second body. */
  const whole = [
    ...outsideOf(block(4)),
    ...reversed(cube([1, 1, 1], 2)),
    ...cube([1.5, 1.5, 1.5]),
    ...cube([6, 0, 0], 3),
  ];

  test.each(SEEDS)('is restored, and the damage counted: seed %d', (seed) => {
    const random = seededRandom(seed);
    const share = random.uniform();
    const turned = whole.map((facet) => (random.uniform() < share ? facet.toReversed() : facet));
    const some = () => shuffled(turned, random).slice(0, random.below(8));
    const [repeats, needles, fins] = [some(), some(), some().slice(0, 3)];
    const stray = () => times(3, () => 0.05 * random.gaussian());
    const { volume, pieces, mesh, mended } = mend(
      [
        ...shuffled(turned, random),
        ...reversed(repeats),
        ...needles.map(([a, b]) => [a, b, a]),
        ...fins.map(([a, b]) => [a, b, add(mean([a, b]), stray())]),
      ],
      randomPose(random, 3),
    );
    expect(volume).toBeCloseTo(64 - 8 + 1 + 27, 9);
    expect([pieces, mesh.triangles.length / 3]).toEqual([4, whole.length]);
    expect(mended).toMatchObject({
      duplicateTriangles: repeats.length,
      degenerateTriangles: needles.length,
      strayTriangles: fins.length,
      flippedTriangles: turned.filter((facet, at) => facet !== whole[at]).length,
    });
  });

  test('whose corners were rounded apart is closed again', () => {
    const random = seededRandom(1);
    const jitter = (point) => point.map((value) => value + 2e-6 * random.gaussian());
    expect(mend(whole.map((facet) => facet.map(jitter))).volume).toBeCloseTo(84, 3);
  });

  test('keeps its holes, and still faces outwards', () => {
    const open = whole.filter((_, at) => at !== 0 && at !== 191);
    const { borders, openEdges, volume, mended } = mend(reversed(open));
    expect([borders, openEdges, volume]).toEqual([2, 6, undefined]);
    expect(mended.flippedTriangles).toBe(open.length);
  });
});

describe('sheets that touch', () => {
  test.each(SEEDS)('random cells that meet at edges and corners stay closed: seed %d', (seed) => {
    const random = seededRandom(seed);
    const cells = block(4).filter(() => random.uniform() < 0.55);
    const { volume, openEdges } = mend(shuffled(outsideOf(cells), random), randomPose(random, 3));
    expect(openEdges).toBe(0);
    expect(volume).toBeCloseTo(cells.length, 1);
  });

  test('two cubes that share a face lose the wall between them', () => {
    const { volume, pieces, mended } = mend([...cube([0, 0, 0]), ...cube([1, 0, 0])]);
    expect(volume).toBeCloseTo(2, 9);
    expect([pieces, mended.nonManifoldEdges]).toEqual([1, 4]);
  });

  test('bodies that overlap are not taken for voids', () => {
    expect(mend([...cube([0, 0, 0], 4), ...cube([3.3, 1, 1])]).volume).toBeCloseTo(65, 9);
  });

  test.each(SEEDS)('any triangles among a few points become a manifold: seed %d', (seed) => {
    const random = seededRandom(seed);
    const points = times(5 + random.below(8), () => times(3, random.gaussian));
    const facets = times(10 + random.below(40), () => shuffled(points, random).slice(0, 3));
    const { mesh, mended } = mend(facets);
    const kept = facets.length - mended.duplicateTriangles - mended.strayTriangles;
    expect(mesh.triangles.length / 3).toBeGreaterThanOrEqual(kept);
  });
});

test('flat triangles that close T-junctions give way, and the mesh stays closed', () => {
  const [[a, b, c], ...rest] = cube([0, 0, 0]);
  const stops = times(5, (step) => addScaled(a, subtract(b, a), step / 4));
  const { volume, mesh, mended } = mend([
    ...rest,
    ...times(4, (step) => [stops[step], stops[step + 1], c]),
    ...times(3, (step) => [a, stops[step + 2], stops[step + 1]]),
  ]);
  expect(volume).toBeCloseTo(1, 12);
  expect(mended.degenerateTriangles).toBe(3);
  expect(Math.min(...measureFacets(mesh).areas)).toBeGreaterThan(0.1);
});

test('one side of a part keeps the side that most of its triangles have', () => {
  const corner = reversed(cube([0, 0, 0]).filter((_, at) => at % 4 < 2));
  const { mended, borders } = mend([...reversed(corner.slice(0, 1)), ...corner.slice(1)]);
  expect([mended.flippedTriangles, borders]).toEqual([1, 1]);
});

test('a Möbius strip is cut', () => {
  const rim = times(24, (step) => {
    const angle = (TURN * step) / 12;
    const radius = 5 + Math.cos(angle / 2);
    return [radius * Math.cos(angle), radius * Math.sin(angle), Math.sin(angle / 2)];
  });
  const strip = times(12, (at) => [at, at + 1, at + 13, at + 12].map((step) => rim[step % 24]));
  expect(mend(strip.flatMap(split))).toMatchObject({ pieces: 1, borders: 1, openEdges: 26 });
});

test('a mesh without area is refused', () => {
  expect(() => mend([times(3, (step) => [step, step, 0])])).toThrow(/none of its triangles has/);
});
