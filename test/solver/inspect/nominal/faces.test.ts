import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import { describeFace } from '../../../../shared/nominal.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { median } from '../../../../shared/statistics.ts';
import { pack } from '../../../../shared/vector.ts';
import { fitNominal } from '../../../../solver/inspect/nominal/fit-nominal.ts';
import { nominalOfResult } from '../../../../solver/inspect/nominal/from-result.ts';
import { readNominal } from '../../../../solver/inspect/nominal/read-nominal.ts';
import { takeMeasurements } from '../../../../solver/inspect/tolerance/take-measurements.ts';
import { plateNames, plateStep, scanPlate } from '../../../support/bossed-plate.ts';
import { replicad, stepOf } from '../../../support/step-solids.ts';

const folder = mkdtempSync(join(inject('runFolder'), 'faces-'));
let nominal, names;

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return readNominal({ path: join(folder, name) });
}

beforeAll(async () => {
  nominal = await saved('plate.step', await plateStep());
  names = plateNames(nominal);
});

function inspected(faults, options, against = nominal) {
  const { cloud, places } = scanPlate(faults);
  const fitted = { cloud, ...fitNominal(cloud, against, 'plate.step', options) };
  const { faces } = fitted.result.nominal;
  return {
    ...fitted,
    face: (name) => faces.find((each) => describeFace(each) === name),
    mapped: (where) => median(fitted.nominalDeviations.filter((_, at) => where(...places[at]))),
    measure: (one) => takeMeasurements(fitted, [{ id: 'm', ...one }], against.model)[0],
  };
}

test('a tall boss and a hole out of place read as they are, and spread to no other face', () => {
  const { result, face, mapped, measure } = inspected({
    points: 100_000,
    taller: 0.4,
    moved: 0.25,
  });
  const faulty = [face(names.crown), face(names.holes[5])];
  expect(Math.abs(faulty[0].offset - 0.4)).toBeLessThan(0.002);
  expect(Math.abs(faulty[1].position - 0.25)).toBeLessThan(0.003);
  expect(result.nominal.faces).toHaveLength(14);
  for (const other of result.nominal.faces.filter((each) => !faulty.includes(each))) {
    expect(Math.abs(other.offset)).toBeLessThan(0.002);
    expect(other.position ?? 0).toBeLessThan(0.003);
    expect(other.position ?? 0).toBeLessThanOrEqual(3 * (other.positionUncertainty ?? 0));
  }
  expect(mapped((x, y, z) => z === 18.4)).toBeCloseTo(0.4, 2);
  expect(mapped((x, y, z) => z > 1 && z < 7 && y > 16 && y < 18 && x > 31 && x < 32)).toBeCloseTo(
    -0.245,
    1,
  );
  const datums = [names.bottom, names.front, names.left];
  expect(measure({ type: 'position', of: [names.holes[5]], datums }).value).toBeCloseTo(0.5, 1.7);
  expect(result.warnings).toEqual([]);
});

test('a thick wall, an undrilled hole and a dent are each named', () => {
  const { result, face, mapped, measure } = inspected({
    points: 35_000,
    wider: 0.15,
    undrilled: true,
    dent: 0.5,
  });
  expect(face(names.right).offset).toBeCloseTo(0.15, 2);
  expect(mapped((x) => x === 40.15)).toBeCloseTo(0.15, 2);
  expect(face(names.holes[0])).toMatchObject({ points: 0 });
  expect(result.warnings.join()).toContain(`not fitted: ${names.holes[0]}.`);
  const size = { type: 'diameter', of: [names.holes[0]], nominal: 6, upper: 1 };
  expect(measure(size)).toMatchObject({ verdict: 'fail', unscanned: true });

  const [deepest, ...plugs] = result.nominal.strays
    .map(({ deviation }) => deviation)
    .sort((a, b) => a - b);
  expect(deepest).toBeCloseTo(-0.52, 1);
  expect(plugs.length).toBeGreaterThan(0);
  for (const plug of plugs) expect(plug).toBeGreaterThan(2);
  const flatness = measure({ type: 'flatness', of: [names.top], filter: 2 });
  expect(flatness.value).toBeGreaterThan(0.45);
  expect(flatness.note).toContain('dent');
});

test('datums put a fault where the drawing would', () => {
  const datums = [names.bottom, names.front, names.right];
  const { face } = inspected({ wider: 0.15, seed: 3 }, { datums });
  expect(face(names.right).offset).toBeCloseTo(0, 3);
  expect(face(names.left).offset).toBeCloseTo(0.15, 2);
  for (const hole of names.holes) expect(face(hole).position).toBeCloseTo(0.15, 1.8);
});

test('against an earlier result too, more material is positive', () => {
  const first = inspected({ seed: 4, points: 8000 }).result;
  const earlier = nominalOfResult(JSON.parse(JSON.stringify(first)));
  const { face, mapped } = inspected(
    { seed: 5, points: 12_000, taller: -0.2, moved: 0.25 },
    {},
    earlier,
  );
  expect(face(names.crown).offset).toBeCloseTo(-0.2, 2);
  const farSide = (x, y, z) => z > 1 && z < 7 && y > 16 && y < 18 && x > 31 && x < 32;
  expect(mapped(farSide)).toBeCloseTo(-0.245, 1);
});

test('a small hole in a drawing has more material, and so has a large outline', async () => {
  const circles = [
    [0, 0, 20],
    [8, 0, 3],
    [-5, 9, 2],
  ];
  const entities = circles.flatMap(([x, y, radius]) => [0, 'CIRCLE', 10, x, 20, y, 40, radius]);
  const text = [0, 'SECTION', 2, 'ENTITIES', ...entities, 0, 'ENDSEC', 0, 'EOF'].join('\n');
  const random = seededRandom(1);
  const scanOf = (growths) => ({
    dimension: 2,
    positions: pack(
      circles.flatMap(([x, y, radius], at) =>
        Array.from({ length: 60 * radius }, (_, step) => {
          const angle = (2 * Math.PI * step) / (60 * radius);
          const actual = radius + growths[at] + 0.002 * random.gaussian();
          return [x + actual * Math.cos(angle), y + actual * Math.sin(angle), 0];
        }),
      ),
    ),
  });
  const drawing = await saved('disc.dxf', text);
  const earlier = nominalOfResult(fitNominal(scanOf([0, 0, 0]), drawing, '').result);
  for (const against of [drawing, earlier]) {
    const { faces } = fitNominal(scanOf([0.05, -0.1, 0]), against, '').result.nominal;
    const offsets = faces
      .sort((a, b) => b.geometry.radius - a.geometry.radius)
      .map(({ offset }) => offset);
    expect(offsets).toEqual([0.05, 0.1, 0].map((offset) => expect.closeTo(offset, 2.7)));
  }
});

test('points on a freeform face have their deviation', async () => {
  const post = replicad.drawEllipse(12, 7).sketchOnPlane('XY', 0).extrude(20);
  const against = await saved('post.step', await stepOf(post));
  const random = seededRandom(2);
  const wall = Array.from({ length: 1500 }, (_, at) => {
    const angle = (2 * Math.PI * at) / 1500;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const out = 0.05 / Math.hypot(7 * cos, 12 * sin);
    return [(12 + 7 * out) * cos, (7 + 12 * out) * sin, random.between(0.5, 19.5)];
  });
  const ends = Array.from({ length: 800 }, (_, at) => {
    const [angle, share] = [random.between(0, 2 * Math.PI), 0.95 * Math.sqrt(random.uniform())];
    return [12 * share * Math.cos(angle), 7 * share * Math.sin(angle), 20 * (at % 2)];
  });
  const cloud = { dimension: 3, positions: pack([...wall, ...ends]) };
  const { nominalDeviations } = fitNominal(cloud, against, '');
  const errors = nominalDeviations.slice(0, wall.length).map((value) => Math.abs(value - 0.05));
  expect(Math.max(...errors)).toBeLessThan(0.005);
});
