import { expect, test } from 'vitest';
import { seededRandom } from '../../../../shared/random.ts';
import { measureFacets } from '../../../../solver/scan/mesh/mesh-normals.ts';
import { sampleMesh } from '../../../../solver/scan/mesh/mesh-sampling.ts';
import { cheapestRuns } from '../../../../solver/segment/surfaces/profile-runs.ts';
import { segmentSurfaces } from '../../../../solver/segment/surfaces/segment-surfaces.ts';
import { scanOf } from '../../../support/scans.ts';

const line = (from, to) => ({
  length: Math.hypot(to[0] - from[0], to[1] - from[1]),
  at: (share) => from.map((value, axis) => value + share * (to[axis] - value)),
});
const arc = ([x, y], radius, from, sweep) => ({
  length: radius * sweep,
  at: (share) => [
    x + radius * Math.cos(from + share * sweep),
    y + radius * Math.sin(from + share * sweep),
  ],
});

/** Faces of curves that are raised by `height`, with four points a square millimetre. */
function facesOf(curves, height, noise) {
  const random = seededRandom(1);
  const rows = curves.flatMap(({ length, at }, label) =>
    Array.from({ length: Math.round(4 * length * height) }, () => [
      ...[...at(random.uniform()), random.between(0, height)].map(
        (value) => value + noise * random.gaussian(),
      ),
      label,
    ]),
  );
  return segmentSurfaces(scanOf(rows).cloud).faces.map(({ surface }) => surface.geometry());
}
const typesOf = (faces) => faces.map(({ type }) => type).sort();

test('a profile falls into its line and its arc', () => {
  const random = seededRandom(2);
  const pairs = [line([-10, -5], [0, -5]), arc([0, 0], 5, -Math.PI / 2, 2)].flatMap(({ at }) =>
    Array.from({ length: 300 }, (_, index) =>
      at(index / 300).map((value) => value + 0.02 * random.gaussian()),
    ).flat(),
  );
  const { runs } = cheapestRuns(pairs, 0.02 ** 2, 12);
  expect(runs.map(({ straight }) => straight)).toEqual([true, false]);
  expect(Math.abs(runs[0].end - 300)).toBeLessThan(30);
});

test('noise hides neither a fillet nor a chamfer, and invents none', () => {
  const corner = (setback, ...blend) =>
    facesOf([line([-20, 0], [-setback, 0]), ...blend, line([0, setback], [0, 20])], 50, 0.15);
  const rounded = corner(2, arc([-2, 2], 2, -Math.PI / 2, Math.PI / 2));
  expect(typesOf(rounded)).toEqual(['cylinder', 'plane', 'plane']);
  expect(Math.abs(rounded[2].radius - 2)).toBeLessThan(0.4);
  expect(typesOf(corner(1.2, line([-1.2, 0], [0, 1.2])))).toEqual(['plane', 'plane', 'plane']);
  expect(typesOf(corner(0))).toEqual(['plane', 'plane']);
});

test.each([
  ['round', 'cylinder'],
  ['flat', 'plane'],
])('the %s tips of teeth are typed together', (_, type) => {
  const tips = Array.from({ length: 24 }, (_, tooth) =>
    arc([0, 0], 24, (tooth * Math.PI) / 12, 0.08),
  );
  const lands = type === 'plane' ? tips.map(({ at }) => line(at(0), at(1))) : tips;
  const faces = facesOf([arc([0, 0], 10, 0, 2 * Math.PI), ...lands], 16, 0.03);
  expect(new Set(typesOf(faces.slice(1)))).toEqual(new Set([type]));
});

test("a mesh's normals give every point of a thin plate to its own side", () => {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) => [
    40 * (bits & 1),
    15 * (bits & 2),
    (bits & 4) / 40,
  ]);
  const sides = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  const mesh = {
    vertices: Float64Array.from(corners),
    triangles: Uint32Array.from(sides.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
  };
  const { cloud, sourceTriangles } = sampleMesh(mesh, measureFacets(mesh));
  const isKept = (point) => point % 7 === 0;
  const [positions, normals] = [cloud.positions, cloud.normals].map((each) =>
    each.filter((_, at) => isKept(Math.floor(at / 3))),
  );
  const triangles = sourceTriangles.filter((_, point) => isKept(point));
  const { labels } = segmentSurfaces({ dimension: 3, positions, normals });
  for (const side of [0, 1]) {
    const own = labels.filter((_, point) => triangles[point] >> 1 === side);
    expect(new Set(own).size).toBe(1);
    expect(labels.filter((label) => label === own[0]).length).toBe(own.length);
  }
});
