/** Sections with a known truth, to be reconstructed without their labels. */
import { arcPatch, heading, linePatch, smoothPath } from '../../resources/examples/patches.ts';
import { allCopies, copyIsometry } from '../../resources/examples/synthesize.ts';
import { movePoint } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { distance, scale } from '../../shared/vector.ts';
import { signedDistanceTo } from './plain-distance.ts';
import { randomPose } from './pose.ts';

const polar = (radius, degrees) => scale(heading(degrees), radius);
const turning = (id, order) => ({ id, type: 'rotation', point: [0, 0], order, angle: 360 / order });
const row = (id, step) => ({ id, type: 'translation', step });
const mirror = (id, normal) => ({ id, type: 'mirror', point: [0, 0], normal });
const polyline = (...corners) => corners.slice(1).map((to, at) => linePatch(corners[at], to));
const polygon = (...corners) => polyline(...corners, corners[0]);
const family = (patches, under = [], copies = [[]]) =>
  patches.map((patch) => ({ patch, under, copies }));
const design = (noise, symmetries, ...families) => ({
  noise,
  symmetries,
  primitives: families.flat(),
});
const roundedBox = (width, height, radius) =>
  smoothPath(
    [radius - width / 2, -height / 2],
    0,
    [width, height, width, height].flatMap((side) => [
      { length: side - 2 * radius },
      { radius, turn: 90 },
    ]),
  );
const tooth = (inner, outer, [a, b, c, d]) => [
  linePatch(polar(inner, 0), polar(outer, a)),
  arcPatch([0, 0], outer, [a, b]),
  linePatch(polar(outer, b), polar(inner, c)),
  arcPatch([0, 0], inner, [c, d]),
];
const slot = ([x, y], length, radius, course) =>
  smoothPath([x, y], course, [
    { length },
    { radius, turn: 180 },
    { length },
    { radius, turn: 180 },
  ]);

/** Straight flanks, with a fillet of `radius` at each of the four corners. */
function filletedTooth(order, radius) {
  const strokes = [
    { length: 1.6 },
    { radius, turn: -60 },
    { length: 2.5 },
    { radius, turn: 60 + 180 / order },
    { length: 1.4 },
    { radius, turn: 60 + 180 / order },
    { length: 2.5 },
    { radius, turn: -60 },
  ];
  const [x, y] = smoothPath([0, 0], 0, strokes).at(-1).at(1);
  const lever = 0.5 / Math.tan(Math.PI / order);
  return smoothPath([-x / 2 + y * lever, -y / 2 - x * lever], 0, strokes);
}

/** `moved` mm is how far one hole of the grid is from its place. */
export const holePlate = (moved = 0) =>
  design(
    0.02,
    [row('columns', [15, 0]), row('rows', [0, 14])],
    family(roundedBox(80, 50, 6)),
    family(
      [arcPatch([-22.5, -14], 3)],
      ['columns', 'rows'],
      allCopies(4, 3).filter(([column, line]) => !moved || column !== 1 || line !== 2),
    ),
    family(moved ? [arcPatch([-7.5 + 0.6 * moved, 14 + 0.8 * moved], 3)] : []),
  );

export const boltCircle = (moved = 0) =>
  design(
    0.02,
    [turning('bolts', 8)],
    family([arcPatch([0, 0], 40), arcPatch([0, 0], 15)]),
    family([arcPatch([30, 0], 3.3)], ['bolts'], allCopies(8).slice(moved ? 1 : 0)),
    family(moved ? [arcPatch([30, moved], 3.3)] : []),
  );

export const sections = {
  holePlate: holePlate(),
  boltCircle: boltCircle(),
  hub: design(
    0.02,
    [turning('teeth', 24), turning('holes', 6)],
    family(tooth(36, 40, [2.5, 7.5, 10, 15]), ['teeth'], allCopies(24)),
    family([arcPatch(polar(24, 5), 3)], ['holes'], allCopies(6)),
    family([arcPatch([0, 0], 12)]),
  ),
  ratchet: design(
    0.02,
    [turning('teeth', 15)],
    family(polyline(polar(30, 0), polar(36, 2), polar(30, 24)), ['teeth'], allCopies(15)),
    family([arcPatch([0, 0], 10, [20, 340])]),
    family(
      polyline(polar(10, 20), [12.5, polar(10, 20)[1]], [12.5, polar(10, -20)[1]], polar(10, -20)),
    ),
  ),
  pulley: design(
    0.02,
    [row('grooves', [8, 0])],
    family(polyline([2, 40], [4, 34], [6, 34], [8, 40]), ['grooves'], allCopies(4)),
    family(polyline([8, 40], [10, 40]), ['grooves'], allCopies(3)),
    family(
      polyline(
        [32, 40],
        [35, 40],
        [35, 20],
        [45, 20],
        [45, 9],
        [44, 8],
        [-1, 8],
        [-1, 40],
        [2, 40],
      ),
    ),
  ),
  slottedDisc: design(
    0.01,
    [turning('slots', 7)],
    family(slot([14, -3], 10, 1.5, 40), ['slots'], allCopies(7)),
    family([arcPatch([0, 0], 32), arcPatch([0, 0], 5)]),
  ),
  rack: design(
    0.005,
    [row('teeth', [3 + 4 * Math.SQRT2, 0])],
    family(
      smoothPath([0, 0], 0, [
        { length: 1.2 },
        { radius: 0.8, turn: 45 },
        { length: 2 },
        { radius: 1.2, turn: -45 },
        { length: 1.8 },
        { radius: 1.2, turn: -45 },
        { length: 2 },
        { radius: 0.8, turn: 45 },
      ]),
      ['teeth'],
      allCopies(7),
    ),
  ),
  bracket: design(
    0.02,
    [],
    family(
      smoothPath([0, 0], 0, [
        { length: 50 },
        { radius: 4, turn: 90 },
        { length: 6 },
        { radius: 3, turn: 80 },
        { length: 28 },
        { radius: 8, turn: -75 },
        { length: 17 },
        { radius: 5, turn: 130 },
        { length: 12 },
      ]),
    ),
    family([arcPatch([38, 7], 2.5), arcPatch([8, 12], 4)]),
    family(polygon([18, 4], [27, 5], [21, 11])),
  ),
  firTree: design(
    0.012,
    [mirror('sides', [1, 0])],
    family(
      smoothPath([-22, 40], -90, [
        { length: 6 },
        { radius: 3, turn: 50 },
        ...[0, 1, 2].flatMap(() => [
          { length: 7 },
          { radius: 2.5, turn: -95 },
          { length: 6 },
          { radius: 3, turn: 95 },
        ]),
        { length: 5 },
        { radius: 4, turn: -40 },
      ]),
      ['sides'],
      allCopies(2),
    ),
  ),
  filletedGear: design(
    0.02,
    [turning('teeth', 30)],
    family(filletedTooth(30, 0.5), ['teeth'], allCopies(30)),
  ),
  fineGear: design(
    0.005,
    [turning('teeth', 120)],
    family(tooth(58, 60, [0.8, 1.5, 2.3, 3]), ['teeth'], allCopies(120)),
  ),
  chippedGear: design(
    0.02,
    [turning('teeth', 24)],
    family(tooth(36, 40, [2.5, 7.5, 10, 15]), ['teeth'], allCopies(24).slice(1)),
    family([
      ...polyline(polar(36, 0), polar(38, 1.25), polar(37, 6), polar(36, 10)),
      arcPatch([0, 0], 36, [10, 15]),
    ]),
  ),
  sieve: design(
    0.01,
    [row('columns', [4, 0]), row('rows', [2, 3.5])],
    family([arcPatch([0, 0], 1.2)], ['columns', 'rows'], allCopies(14, 12)),
  ),
  nut: design(
    0.01,
    [turning('flats', 6)],
    family([linePatch(polar(10, 0), polar(10, 60))], ['flats'], allCopies(6)),
    family([arcPatch([0, 0], 5)]),
  ),
  squareRow: design(
    0.01,
    [row('squares', [4, 0])],
    family(roundedBox(1, 1, 0.25), ['squares'], allCopies(3)),
  ),
  thinWall: design(0.01, [], family(roundedBox(40, 24, 4)), family(roundedBox(39.2, 23.2, 3.6))),
  rings: design(0.01, [], family([5, 9, 20].map((radius) => arcPatch([0, 0], radius)))),
  channel: design(
    0.02,
    [mirror('sides', [1, 0])],
    family(polyline([20, 0], [20, 30], [17, 30], [15, 4]), ['sides'], allCopies(2)),
    family([linePatch([-20, 0], [20, 0]), linePatch([-15, 4], [15, 4])]),
  ),
};

const lengthOf = (patch) =>
  Array.from({ length: 16 }, (_, at) =>
    distance(patch.at(at / 16), patch.at((at + 1) / 16)),
  ).reduce((a, b) => a + b);

/**
 * Shuffled points in a random pose, with the true place of each. Give `each` points a segment, or
 * `points` in all. `outliers` is a share: half lie anywhere, and half some 15 noises from the curve.
 */
export function scanSection(section, options = {}) {
  const { seed = 1, each, points = 2000, even = false, outliers = 0, unit = 1, reach } = options;
  const { noise = section.noise, form = 0 } = options;
  const random = seededRandom(seed);
  const pose = randomPose(random, 2, reach);
  const place = (point) => scale(movePoint(pose, point), unit);
  const segments = section.primitives.flatMap(({ patch, under = [], copies = [[]] }) => {
    const symmetries = under.map((id) => section.symmetries.find((one) => one.id === id));
    return copies.map((copy) => ({ patch, motion: copyIsometry(symmetries, copy) }));
  });
  const total = segments.reduce((sum, { patch }) => sum + lengthOf(patch), 0);
  const rows = segments.flatMap(({ patch, motion }) => {
    const count = each ?? Math.round((points * lengthOf(patch)) / total);
    return Array.from({ length: count }, (_, at) => {
      const own = movePoint(motion, patch.at(even ? (at + 0.5) / count : random.uniform()));
      const wave = [Math.sin(0.9 * own[0] + 0.4 * own[1]), Math.cos(0.5 * own[0] - 1.1 * own[1])];
      const point = place(
        own.map((value, axis) => value + noise * random.gaussian() + form * wave[axis]),
      );
      return { point, exact: place(own), key: random.uniform() };
    });
  });
  const clean = rows.length;
  for (let made = 0; made < outliers * clean; made++) {
    const [a, b] = [0, 1].map(() => rows[random.below(clean)].point);
    const point =
      made % 2 ? [a[0], b[1]] : a.map((value) => value + 15 * noise * unit * random.gaussian());
    rows.push({ point, key: random.uniform() });
  }
  rows.sort((a, b) => a.key - b.key);
  return {
    cloud: {
      dimension: 2,
      positions: Float64Array.from(rows.flatMap(({ point }) => [...point, 0])),
    },
    exact: rows.map(({ exact }) => exact),
    noise: noise * unit,
    segments: segments.length,
    place,
  };
}

/** The rms distance of the points' true places from the curves that they were given to. */
export function errorOf({ exact }, { labels, result }) {
  const distances = new Map(
    result.primitives.flatMap(({ copies }) =>
      copies.map((copy) => [copy.label, signedDistanceTo(copy)]),
    ),
  );
  const squares = exact.flatMap((point, at) =>
    point && labels[at] >= 0 ? [distances.get(labels[at])(point[0], point[1], 0) ** 2] : [],
  );
  return Math.sqrt(squares.reduce((a, b) => a + b, 0) / squares.length);
}

export const segmentCount = ({ primitives }) => primitives.flatMap(({ copies }) => copies).length;

/** Such as `mirror rotation56`. */
export const describeSymmetries = (symmetries) =>
  symmetries
    .map(({ type, order = '' }) => type + order)
    .sort()
    .join(' ');
