import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { moveGeometry, movePoint } from '../../../../shared/isometry.ts';
import { parseMeasurements, parseModel } from '../../../../shared/model-schema.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { DEGREE, pack, TURN } from '../../../../shared/vector.ts';
import { fitModel } from '../../../../solver/fit/fit.ts';
import { readScan } from '../../../../solver/formats/read-scan.ts';
import { takeMeasurements } from '../../../../solver/inspect/tolerance/take-measurements.ts';
import { operations } from '../../../../solver/operations/index.ts';
import { randomPose } from '../../../support/pose.ts';
import { hasReferenceData, referencePath } from '../../../support/reference-data.ts';

const steps = (count, from, to) =>
  Array.from({ length: count }, (_, at) => from + ((to - from) * at) / (count - 1));
const grid = (at, count = 21) =>
  steps(count, -1, 1).flatMap((u) => steps(count, -1, 1).map((v) => at(u, v)));
const ring = (at, count = 72) =>
  steps(count + 1, 0, TURN)
    .slice(1)
    .map(at);
const polar = (radius, angle, z = 0, [x, y] = [0, 0]) => [
  x + radius * Math.cos(angle),
  y + radius * Math.sin(angle),
  z,
];
/** Rings from z = 0 to 20. */
const tube = (at) => steps(5, 0, 20).flatMap((z) => ring((angle) => at(angle, z)));

const plane = (point, normal, points) => ({ ideal: { type: 'plane', point, normal }, points });
const cylinder = (centre, radius, at = (angle, z) => polar(radius, angle, z, centre)) => ({
  ideal: { type: 'cylinder', point: [...centre, 0], direction: [0, 0, 1], radius },
  points: tube(at),
});
const line = (point, direction, at) => ({
  ideal: { type: 'line', point, direction },
  points: steps(41, -1, 1).map((u) => [...at(u), 0]),
});
const circle = (center, radius, at = (angle) => polar(radius, angle, 0, center)) => ({
  ideal: { type: 'circle', center, radius },
  points: ring(at),
});

/** Fits the faces, each alone and in a random pose, and measures with their ideal geometry as the nominal. */
function measured(faces, asked, { seed = 1, nominal = true, volume } = {}) {
  const entries = Object.entries(faces);
  const dimension = ['line', 'circle'].includes(entries[0][1].ideal.type) ? 2 : 3;
  const pose = randomPose(seededRandom(seed), dimension);
  const positions = pack(
    entries.flatMap(([, { points }]) => points.map((at) => movePoint(pose, at))),
  );
  const labels = Int32Array.from(
    entries.flatMap(([, { points }], label) => points.map(() => label)),
  );
  const primitives = entries.map(([id, { ideal }], label) => ({
    id,
    type: ideal.type,
    copies: [{ label }],
  }));
  const cloud = { dimension, positions };
  const result = { ...fitModel(cloud, labels, parseModel({ primitives })), volume };
  // The nominal is aligned only roughly: the datums must do the rest.
  const rough = {
    ...pose,
    offset: pose.offset.map((part, axis) => part + (axis < dimension ? 0.3 : 0)),
  };
  const placed = entries.map(([, { ideal }], label) => ({
    label,
    geometry: moveGeometry(rough, ideal),
  }));
  if (nominal) result.nominal = { faces: placed };
  return takeMeasurements({ cloud, labels, result }, parseMeasurements([{ id: 'm', ...asked }]))[0];
}

const deck = plane(
  [0, 0, 0],
  [0, 0, 1],
  grid((u, v) => [40 * u, 30 * v, 0]),
);
const side = plane(
  [0, -30, 0],
  [0, 1, 0],
  grid((u, v) => [40 * u, -30, 10 + 10 * v]),
);
const end = plane(
  [-40, 0, 0],
  [1, 0, 0],
  grid((u, v) => [-40, 30 * u, 10 + 10 * v]),
);
const bore = cylinder([0, 0], 6);
const lid = (height) =>
  plane(
    [0, 0, 20],
    [0, 0, 1],
    grid((u, v) => [40 * u, 30 * v, 20 + height(u, v)]),
  );
const wall = (out) =>
  plane(
    [40, 0, 0],
    [1, 0, 0],
    grid((u, v) => [40 + out(u, v), 30 * u, 10 + 10 * v]),
  );
/** A true cylinder whose axis passes through these shifts from its place. */
const hole = (shift) =>
  cylinder([20, 10], 3, (angle, z) => {
    const [[x, y], [nextX, nextY]] = [shift(z), shift(z + 1)];
    const drop = 3 * ((nextX - x) * Math.cos(angle) + (nextY - y) * Math.sin(angle));
    return polar(3, angle, z - drop, [20 + x, 10 + y]);
  });
const round = (radius) => cylinder([0, 0], 10, (angle, z) => polar(radius(angle, z), angle, z));
const collar = (shift) => cylinder([0, 0], 10, (angle, z) => polar(10, angle, z, [shift(z), 0]));
const cone = (radius) => ({
  ideal: {
    type: 'cone',
    apex: [0, 0, -20],
    direction: [0, 0, 1],
    halfAngle: Math.atan(0.5) / DEGREE,
  },
  points: tube((angle, z) => polar(10 + z / 2 + radius(angle), angle, z)),
});
const shoulder = plane(
  [0, 0, 20],
  [0, 0, 1],
  steps(4, 7, 10).flatMap((radius) =>
    ring((angle) => polar(radius, angle, 20 + 0.002 * radius * Math.cos(angle) + 0.01 * radius)),
  ),
);
const base = line([0, -20], [1, 0], (u) => [30 * u, -20]);
const edge = line([-30, 0], [0, 1], (u) => [-30, 20 * u]);
const hub = circle([0, 0], 5);
const [solid, flat] = [
  { deck, side, end, bore },
  { base, edge, hub },
];

// prettier-ignore
const planted = [
  ['diameter', 20.06, solid, round(() => 10.03)],
  ['distance', 20.07, solid, lid(() => 0.07), { of: ['it', 'deck'] }],
  ['distance', Math.hypot(20.1, 10), solid, hole(() => [0.1, 0]), { of: ['it', 'bore'] }],
  ['distance', 40.2, solid, hole(() => [0, 0.2]), { of: ['it', 'side'] }],
  ['angle', 90 - Math.atan(0.01) / DEGREE, solid, wall((u, v) => 0.1 * v), { of: ['it', 'deck'] }],
  ['angle', 90 + Math.atan(0.1) / DEGREE, solid, wall((u, v) => v), { of: ['it', 'deck'], nominal: 96 }],
  ['flatness', 0.05, solid, lid((u, v) => 0.05 * u * u + 0.3 * v)],
  ['straightness', 0.04, solid, collar((z) => 0.04 * (z / 10 - 1) ** 2)],
  ['roundness', 0.04, solid, round((angle, z) => 10 + 0.001 * z * Math.cos(3 * angle) + 0.01 * z)],
  ['roundness', 0.02, solid, cone((angle) => 0.01 * Math.cos(2 * angle))],
  ['cylindricity', 0.1, solid, round((angle, z) => 10 + 0.01 * Math.cos(3 * angle) + 0.004 * z)],
  ['parallelism', 0.08, solid, lid((u) => 0.04 * u + 1), { datums: ['deck'] }],
  ['parallelism', 0.05, solid, hole((z) => [0.0015 * z, 0.002 * z]), { datums: ['bore'] }],
  ['parallelism', 0.04, solid, hole((z) => [0.0015 * z, 0.002 * z]), { datums: ['side'] }],
  ['perpendicularity', 0.05, solid, hole((z) => [0.0015 * z, 0.002 * z]), { datums: ['deck'] }],
  ['perpendicularity', 0.06, solid, wall((u, v) => 0.1 * u + 0.03 * v), { datums: ['deck'] }],
  ['perpendicularity', 0.26, solid, wall((u, v) => 0.1 * u + 0.03 * v), { datums: ['deck', 'side'] }],
  ['perpendicularity', 0.08, solid, lid((u) => 0.04 * u), { datums: ['bore'] }],
  ['position', 0.5, solid, hole(() => [0.15, -0.2]), { datums: ['deck', 'side', 'end'] }],
  ['position', 0.5, solid, hole(() => [0.15, -0.2]), { datums: ['deck', 'bore', 'side'] }],
  ['position', 0.2, solid, hole((z) => [0.005 * z, 0]), { datums: ['deck', 'side', 'end'] }],
  ['position', 0.06, solid, collar(() => 0.03), { datums: ['bore'] }],
  ['position', 0.22, solid, lid((u) => 0.1 + 0.01 * u), { datums: ['deck'] }],
  ['runout', 0.06, solid, collar((z) => 0.0015 * z), { datums: ['bore'] }],
  ['runout', 0.06, solid, collar(() => 0.03), { datums: ['deck', 'bore'] }],
  ['runout', 0.04, solid, shoulder, { datums: ['bore'] }],
  ['runout', 0.04 / Math.hypot(1, 0.5), solid, cone((angle) => 0.02 * Math.cos(2 * angle)), { datums: ['bore'] }],
  ['profile', 0.3, solid, lid((u) => -0.1 - 0.05 * u * u), { datums: ['deck'] }],
  ['profile', 0.05, solid, lid((u) => -0.1 - 0.05 * u * u)],
  ['profile', 0.08, solid, round((angle) => 10.03 + 0.01 * Math.cos(2 * angle))],
  ['diameter', 8.02, flat, circle([10, 5], 4, (angle) => polar(4.01, angle, 0, [10, 5]))],
  ['distance', 25.1, flat, circle([10, 5.1], 4), { of: ['it', 'base'] }],
  ['angle', 30, flat, line([0, 0], [1, 0], (u) => [u * Math.sqrt(3), u]), { of: ['it', 'base'] }],
  ['straightness', 0.03, flat, line([0, 20], [1, 0], (u) => [30 * u, 20 + 0.03 * u * u])],
  ['roundness', 0.02, flat, circle([0, 0], 9, (angle) => polar(9 + 0.01 * Math.cos(3 * angle), angle))],
  ['parallelism', 0.1, flat, line([0, 20], [1, 0], (u) => [30 * u, 20 + 0.05 * u]), { datums: ['base'] }],
  ['perpendicularity', 0.1, flat, line([30, 0], [0, 1], (u) => [30 + 0.05 * u, 20 * u]), { datums: ['base'] }],
  ['position', 0.1, flat, circle([10, 5], 2, (angle) => polar(2, angle, 0, [10.03, 5.04])), { datums: ['base', 'edge'] }],
  ['position', 0.1, flat, circle([10, 5], 2, (angle) => polar(2, angle, 0, [10.03, 5.04])), { datums: ['hub', 'base'] }],
  ['runout', 0.08, flat, circle([0.04, 0], 9), { datums: ['hub'] }],
  ['profile', 0.14, flat, circle([0, 0], 9, (angle) => polar(9.03, angle, 0, [0.04, 0])), { datums: ['hub'] }],
];

it.each(planted)('%s reads a planted %d (case %#)', (type, value, others, face, more) => {
  const taken = measured(
    { ...others, it: face },
    { type, of: ['it'], ...more },
    { seed: 1000 * value },
  );
  expect(taken.error).toBeUndefined();
  expect(Math.abs(taken.value - value)).toBeLessThan(1e-5);
});

it("has the minimum zones of SciPy's linear programs", () => {
  const random = seededRandom(7);
  const shapes = {
    line: ['straightness', (u, v, off) => [30 * u, off, 0]],
    plane: ['flatness', (u, v, off) => [30 * u, 10 * v, off]],
    circle: ['roundness', (u, v, off) => polar(8 + off, 2 * u)],
    sphere: [
      'roundness',
      (u, v, off) => polar((8 + off) * Math.cos(v), 3 * u, (8 + off) * Math.sin(v)),
    ],
    cylinder: ['cylindricity', (u, v, off) => polar(8 + off, 3 * u, 15 * v)],
  };
  const cases = Object.entries(shapes).flatMap(([type, [, at]]) =>
    [12, 25, 80, 300, 1000].map((count) => {
      const [noise, wave] = [random.between(0.001, 0.03), random.between(0, 0.05)];
      const points = Array.from({ length: count }, () => {
        const [u, v] = [random.between(-1, 1), random.between(-1, 1)];
        return at(u, v, noise * random.gaussian() + wave * Math.sin(5 * u + 2 * v));
      });
      return { type, points };
    }),
  );
  const script = join(import.meta.dirname, 'zones.py');
  const expected = JSON.parse(
    execFileSync('/usr/bin/python3', [script], { input: JSON.stringify(cases) }),
  );
  cases.forEach(({ type, points }, seed) => {
    const asked = { type: shapes[type][0], of: ['it'] };
    const { value } = measured({ it: { ideal: { type }, points } }, asked, {
      seed,
      nominal: false,
    });
    expect(Math.abs(value - expected[seed]), `${type} ${points.length}`).toBeLessThan(1e-8);
  });
});

it.skipIf(!hasReferenceData).each([
  ['plane.csv', 'plane', 'flatness', 0.00676025187],
  ['bore.csv', 'circle', 'roundness', 0.023337199995],
])("gives a measuring machine's own figure for %s", async (file, surface, type, value) => {
  const { cloud, labels } = await readScan(referencePath('form', file), {});
  const model = parseModel({
    primitives: [{ id: 'face', type: surface, copies: [{ label: 0 }] }],
    measurements: [{ id: 'form', type, of: 'face', tolerance: 0.01 }],
  });
  const result = await operations.fit({ cloud, labels, model }, {});
  expect(Math.abs(result.measurements[0].value - value)).toBeLessThan(1e-9);
  expect(result.verdict).toBe(value < 0.01 ? 'pass' : 'fail');
  expect(parseModel(result).measurements).toEqual(model.measurements);
});

it('with no nominal, a hole out of its pattern reads in full, and its siblings are not blamed', async () => {
  const random = seededRandom(2);
  const centres = ring((angle) => polar(20, angle), 6).map(([x, y], at) => [
    x + (at === 3 ? 0.25 : 0),
    y,
  ]);
  const faces = [...centres.map((centre) => circle(centre, 3)), hub, base];
  const positions = pack(faces.flatMap(({ points }) => points)).map((value, at) =>
    at % 3 < 2 ? value + 0.002 * random.gaussian() : 0,
  );
  const labels = Int32Array.from(faces.flatMap(({ points }, label) => points.map(() => label)));
  const model = parseModel({
    symmetries: [{ id: 'ring', type: 'rotation' }],
    primitives: [
      {
        id: 'hole',
        type: 'circle',
        under: 'ring',
        copies: centres.map((_, label) => ({ label, copy: label })),
      },
      { id: 'hub', type: 'circle', copies: [{ label: 6 }] },
      { id: 'base', type: 'line', copies: [{ label: 7 }] },
    ],
    constraints: [{ type: 'concentric', of: ['hub', 'ring'] }],
    measurements: centres.map((_, copy) => ({
      id: `${copy}`,
      type: 'position',
      of: [{ id: 'hole', copy }],
      datums: ['hub', 'base'],
    })),
  });
  const { measurements } = await operations.fit(
    { cloud: { dimension: 2, positions }, labels, model },
    {},
  );
  expect(measurements.map(({ value }) => value)).toEqual(
    [0, 0, 0, 0.5, 0, 0].map((value) => expect.closeTo(value, 2)),
  );
});

describe('on a dense scan', () => {
  const scanned = (height, noise = 0.02) => {
    const random = seededRandom(3);
    return plane(
      [0, 0, 0],
      [0, 0, 1],
      grid((u, v) => [20 * u, 20 * v, height(20 * u) + noise * random.gaussian()], 150),
    );
  };
  const flatness = (face, more) => measured({ it: face }, { type: 'flatness', of: 'it', ...more });

  it('says when a zone is noise, and a filter shows the form beneath it', () => {
    const bowed = scanned((x) => 0.05 * (x / 20) ** 2);
    expect(flatness(bowed)).toMatchObject({
      mostlyNoise: true,
      noiseZone: expect.closeTo(0.16, 1.7),
    });
    const filtered = flatness(bowed, { filter: 5 });
    expect(filtered.value).toBeCloseTo(0.055, 1.7);
    expect(filtered.mostlyNoise).toBeUndefined();
    expect(filtered.note).toContain('cut-off 5 mm');
  });

  it('passes half of a wave as long as the cut-off', () => {
    const wavy = circle([0, 0], 10);
    wavy.points = ring((angle) => polar(10 + 0.01 * Math.cos(15 * angle), angle), 3000);
    const asked = { type: 'roundness', of: 'it', filter: (TURN * 10) / 15 };
    expect(measured({ it: wavy }, asked).value).toBeCloseTo(0.01, 3);
  });

  it("keeps a volume's rounded edges out of a face", () => {
    const rounded = scanned((x) => -(Math.max(0, x - 19) ** 2), 0);
    const next = plane(
      [20, 0, 0],
      [1, 0, 0],
      grid((u, v) => [20, 20 * u, 2 * v - 3], 100),
    );
    const taken = (volume) =>
      measured({ it: rounded, next }, { type: 'flatness', of: 'it' }, { volume });
    expect(taken().value).toBeGreaterThan(0.9);
    expect(taken({ voxel: [0.5, 0.5, 0.5] })).toMatchObject({
      value: expect.closeTo(0, 6),
      margin: 1.5,
    });
  });

  it('states the uncertainty that repeated scans show', () => {
    const random = seededRandom(5);
    const errors = Array.from({ length: 60 }, () => {
      const face = round(() => 10 + 0.02 * random.gaussian());
      const { value, uncertainty } = measured({ it: face }, { type: 'diameter', of: 'it' });
      return ((value - 20) / uncertainty) ** 2;
    });
    expect(Math.sqrt(errors.reduce((a, b) => a + b) / errors.length)).toBeCloseTo(1, 0.4);
  });
});

it.each([
  [{ type: 'roundness', of: 'deck' }, '"deck" is a plane'],
  [{ type: 'flatness', of: 'bore' }, 'needs a plane'],
  [{ type: 'cylindricity', of: 'deck' }, 'needs a cylinder'],
  [{ type: 'straightness', of: 'deck' }, 'needs a line'],
  [{ type: 'flatness', of: 'dock' }, 'there is no face "dock"'],
  [{ type: 'position', of: 'it', datums: ['deck'] }, 'too few'],
  [{ type: 'position', of: 'it', datums: ['deck', 'side'] }, 'too few'],
  [{ type: 'position', of: 'it', datums: ['deck', 'it'] }, 'twice'],
  [{ type: 'parallelism', of: 'side', datums: ['deck'] }, 'at 90.0°'],
  [{ type: 'runout', of: 'it', datums: ['deck'] }, 'no axis'],
  [{ type: 'runout', of: 'side', datums: ['bore'] }, 'does not run about'],
  [{ type: 'position', of: 'it', datums: ['deck', 'side', 'end'] }, 'nothing says where'],
])('%j cannot be taken, and fails', (asked, cause) => {
  const faces = { ...solid, it: hole(() => [0, 0]) };
  const taken = measured(faces, { ...asked, tolerance: 100 }, { nominal: false });
  expect(taken).toMatchObject({ verdict: 'fail', error: expect.stringContaining(cause) });
  expect(taken.error).toContain('"m"');
  expect(taken.value).toBeUndefined();
});

it.each([
  [{ type: 'position', of: 'a' }, 'datums: missing'],
  [{ type: 'flatness', of: 'a', upper: 0.1 }, 'its "tolerance"'],
  [{ type: 'diameter', of: 'a', tolerance: 0.1 }, '"nominal", "lower" and "upper"'],
  [{ type: 'diameter', of: 'a', upper: 0.1 }, 'nominal: missing'],
  [{ type: 'diameter', of: 'a', nominal: 5, lower: 0.1, upper: -0.1 }, 'above "upper"'],
  [{ type: 'flatness', of: 'a', max: 0.1 }, 'unknown field "max"'],
  [{ type: 'distance', of: 'a' }, 'two faces'],
  [{ type: 'flatness', of: 'a', tolerence: 0.1 }, 'did you mean "tolerance"'],
])('%j is refused by name', (asked, cause) => {
  const read = () => parseMeasurements({ measurements: [{ id: 'mine', ...asked }] });
  expect(read).toThrow(cause);
  expect(read).toThrow('"mine"');
});
