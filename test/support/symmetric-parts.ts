/** Parts, beyond the bundled ones, whose symmetries are hard in one way each. */
import { polygon, polyline } from './parts/outline.ts';
import { samplePart } from './parts/sample.ts';
import { drill, extrude, revolve } from './parts/solid.ts';
import { mirror, moveSymmetry, prismatic, pyramidal, rotation } from './parts/symmetries.ts';
import { arcPatch, heading, linePatch } from '../../resources/examples/patches.ts';
import { IDENTITY, movePositions, translationBy } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { normalize, scale } from '../../shared/vector.ts';

const polar = (radius, degrees) => scale(heading(degrees), radius);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const at = (points) => points.map(([x, y]) => translationBy([x, y, 0]));
const ring = (count, radius, first = 0) =>
  times(count, (k) => polar(radius, first + (360 * k) / count));
const bore = (radius, depth) => [linePatch([radius, depth], [radius, 0])];
const disc = (inner, height) =>
  revolve(
    polygon([
      [inner, 0],
      [40, 0],
      [40, height],
      [inner, height],
    ]),
  );
const slab = (x, y, height) =>
  extrude(
    polygon([
      [-x, -y],
      [x, -y],
      [x, y],
      [-x, y],
    ]),
    height,
  );
const counterbore = (height) =>
  polyline([
    [4.5, height],
    [4.5, height - 3],
    [2.5, height - 3],
    [2.5, 0],
  ]);

function toothed(order, depth, height, fillet) {
  const pitch = 360 / order;
  const corners = times(order, (k) =>
    [-0.3, -0.15, 0.15, 0.3].map((share, index) =>
      index % 3
        ? polar(40, pitch * (k + share))
        : [...polar(40 - depth, pitch * (k + share)), fillet],
    ),
  );
  return drill(extrude(polygon(corners.flat()), height), bore(12, height));
}

// prettier-ignore
const diagonals = [[1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]].map(normalize);
// prettier-ignore
const [axes, corners] = [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1]].map(normalize)];

/** `bases` is the fewest base primitives that describe each. */
export const designs = {
  cube: () => ({
    ...slab(25, 25, 50),
    bases: 1,
    symmetries: [
      ...[...axes, ...diagonals].map((normal) => mirror(normal, 25)),
      ...axes.map((axis) => rotation(4, axis, 25)),
      ...corners.map((axis) => rotation(3, axis, 25)),
      ...diagonals.map((axis) => rotation(2, axis, 25)),
    ],
  }),
  gear: () => ({ ...toothed(37, 4, 14), bases: 5, symmetries: prismatic(37, 14) }),
  filletedGear: () => ({ ...toothed(31, 4, 10, 0.7), bases: 6, symmetries: prismatic(31, 10) }),
  twoRings: () => ({
    ...drill(drill(disc(8, 10), counterbore(10), at(ring(8, 32))), bore(2, 10), at(ring(12, 18))),
    bases: 8,
    symmetries: pyramidal(4),
  }),
  offsetRings: () => ({
    ...drill(drill(disc(8, 10), bore(3, 10), at(ring(5, 32))), bore(2, 10), at(ring(5, 18, 11))),
    bases: 5,
    symmetries: [rotation(5), mirror([0, 0, 1], 5)],
  }),
  missingHole: () => ({
    ...drill(disc(12, 10), counterbore(10), at(ring(7, 30).slice(1))),
    bases: 7,
    symmetries: [mirror([0, 1, 0])],
  }),
  pinHole: () => ({
    ...drill(
      drill(disc(12, 10), counterbore(10), at(ring(6, 30))),
      bore(1, 10),
      at([polar(20, 17)]),
    ),
    bases: 8,
    symmetries: [],
  }),
  keyedHub: () => {
    const half = (Math.asin(3 / 12) * 180) / Math.PI;
    const [upper, lower] = [polar(12, half), polar(12, -half)];
    const hole = extrude(
      [arcPatch([0, 0], 12, [half, 360 - half]), ...polyline([lower, [15, -3], [15, 3], upper])],
      20,
    );
    const solid = (face) => ({
      ...face,
      draw(random) {
        const point = face.draw(random);
        const [x, y] = point ?? [0, 0];
        return Math.hypot(x, y) < 12 || (x > 0 && x < 15 && Math.abs(y) < 3) ? undefined : point;
      },
    });
    const [bottom, rim, top] = disc(1, 20).faces;
    return {
      faces: [solid(bottom), rim, solid(top), ...hole.faces.slice(2)],
      bases: 5,
      symmetries: [mirror([0, 1, 0]), mirror([0, 0, 1], 10), rotation(2, [1, 0, 0], 10)],
    };
  },
  rack: () => {
    const teeth = times(8, (k) =>
      [
        [38, 8],
        [36, 14],
        [33, 14],
        [31, 8],
      ].map(([x, y]) => [x - 10 * k, y]),
    );
    return {
      ...extrude(polygon([[-44, -8], [42, -8], [42, 8], ...teeth.flat(), [-44, 8]]), 20),
      bases: 7,
      symmetries: [mirror([0, 0, 1], 10)],
    };
  },
  sieve: () => ({
    ...drill(
      slab(40, 30, 6),
      bore(2, 6),
      at(times(88, (k) => [7 * (k % 11) - 35, 7 * Math.floor(k / 11) - 24.5])),
    ),
    bases: 4,
    symmetries: prismatic(2, 6),
  }),
  halfTurn: () => ({
    ...drill(
      slab(40, 25, 12),
      counterbore(12),
      at([
        [25, 10],
        [-25, -10],
      ]),
    ),
    bases: 7,
    symmetries: [rotation(2)],
  }),
  scattered: () => ({
    ...drill(
      slab(40, 25, 12),
      polyline([
        [6, 12],
        [3, 8],
        [3, 0],
      ]),
      at([
        [25, 10],
        [-20, -13],
        [-3, 14],
        [11, -7],
      ]),
    ),
    bases: 8,
    symmetries: [],
  }),
  tube: () => ({
    ...disc(30, 25),
    bases: 3,
    symmetries: [
      { type: 'revolution', point: [0, 0, 0], direction: [0, 0, 1] },
      mirror([0, 0, 1], 12.5),
    ],
  }),
};

/** Smooth bodies with no primitive: a radius by azimuth and height (from -1 to 1). */
const freeforms = {
  propeller: {
    radius: (angle, z) => 30 + 7 * (1 - z * z) * Math.cos(3 * angle + 2 * z),
    symmetries: [
      rotation(3),
      ...[0, 60, 120].map((degrees) => rotation(2, [...heading(degrees), 0])),
    ],
  },
  pepper: {
    radius: (angle, z) => 30 + 4 * (1 - z * z) * Math.cos(5 * angle) + 6 * z ** 3,
    symmetries: pyramidal(5),
  },
  bean: {
    radius: (angle, z) =>
      30 +
      (1 - z * z) * (6 * Math.cos(2 * angle) + 4 * Math.cos(3 * angle) + 9 * z * Math.cos(angle)) +
      5 * z ** 3,
    symmetries: [mirror([0, 1, 0])],
  },
  potato: {
    radius: (angle, z) =>
      30 + (1 - z * z) * (6 * Math.cos(2 * angle) + 3 * Math.sin(3 * angle + z + 1)) + 5 * z ** 3,
    symmetries: [],
  },
};

export function scanDesign(name, options = {}) {
  const design = designs[name]();
  return { ...samplePart(design, options), bases: design.bases };
}

export function scanFreeform(
  name,
  { seed = 1, pose = IDENTITY, points = 60_000, noise = 0.03 } = {},
) {
  const { radius, symmetries } = freeforms[name];
  const random = seededRandom(seed);
  const positions = new Float64Array(3 * points);
  for (let index = 0; index < points; index++) {
    const [angle, z] = [random.between(0, 2 * Math.PI), random.between(-1, 1)];
    const across = Math.sqrt(1 - z * z);
    const point = scale([across * Math.cos(angle), across * Math.sin(angle), z], radius(angle, z));
    positions.set(
      point.map((value) => value + noise * random.gaussian()),
      3 * index,
    );
  }
  return {
    cloud: { dimension: 3, positions: movePositions(pose, positions) },
    symmetries: symmetries.map((symmetry) => moveSymmetry(pose, symmetry)),
  };
}
