import { beforeAll, describe, expect, it } from 'vitest';
import { movePoint } from '../../../shared/isometry.ts';
import { parseModel } from '../../../shared/model-schema.ts';
import { seededRandom } from '../../../shared/random.ts';
import { addScaled, normalize, pack, scale, TURN } from '../../../shared/vector.ts';
import { buildOverlay } from '../../../solver/build/overlay.ts';
import { cutModel } from '../../../solver/build/solid/model-section.ts';
import { measureDeviations } from '../../../solver/fit/deviations.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { fieldsByLabel } from '../../../solver/geometry/fields.ts';
import { PointTree } from '../../../solver/math/point-tree.ts';
import { reconstruct } from '../../../solver/reconstruct/reconstruct.ts';
import { exportStep } from '../../support/exports.ts';
import { bladeAt, FAN, fanScan, fanVolume, turnTo } from '../../support/fan.ts';
import { hasGmsh, readSteps } from '../../support/gmsh.ts';

const DENSITY = 8;

function reconstructed(cloud, options) {
  return { cloud, ...reconstruct(cloud, options) };
}

/** The rms distance of the true first blade from the faces that its nearest points have. */
function errorOf({ cloud, labels, result }) {
  const [tree, fields, random] = [
    new PointTree(cloud.positions),
    fieldsByLabel(result),
    seededRandom(3),
  ];
  const errors = Array.from({ length: 3000 }, () =>
    bladeAt(random.between(FAN.hub + 1, FAN.tip - 1), random.between(0, TURN)),
  ).flatMap((point) => fields.get(labels[tree.nearest(...point)])?.distance(...point) ?? []);
  expect(errors.length).toBeGreaterThan(2900);
  return Math.sqrt(errors.reduce((sum, each) => sum + each * each, 0) / errors.length);
}

describe('a fan of seven twisted blades, of which one is bent', { timeout: 300_000 }, () => {
  let fan;
  beforeAll(() => {
    fan = reconstructed(fanScan({ density: DENSITY, bent: { 3: 5 * FAN.noise } }));
  }, 300_000);

  it('has one blade under a rotation of order 7', () => {
    const { freeforms, symmetries } = fan.result;
    expect(freeforms.length).toBeLessThanOrEqual(4);
    for (const { type, under, copies } of freeforms) {
      expect([type, under.length, copies.length]).toEqual(['patch', 1, 7]);
      const rotation = symmetries.find(({ id }) => id === under[0]);
      expect(rotation).toMatchObject({ type: 'rotation', order: 7 });
      expect(Math.hypot(rotation.point[0], rotation.point[1])).toBeLessThan(FAN.noise / 5);
    }
    expect(fan.result.findings.unassignedShare).toBeLessThan(0.01);
  });

  it('has that blade twice as near the truth as one that is fitted alone', () => {
    const alone = reconstructed(fanScan({ density: DENSITY, blades: [0] }));
    expect(errorOf(fan)).toBeLessThan(errorOf(alone) / 2);
  });

  it('names the bent blade, and no other', () => {
    const tree = new PointTree(fan.cloud.positions);
    const onBent = Array.from({ length: 200 }, (_, at) => {
      const point = movePoint(turnTo(3), bladeAt(FAN.hub + 2 + (at % 20), at * 0.7));
      return fan.labels[tree.nearest(...point)];
    });
    const named = fan.result.warnings.flatMap(
      (each) => each.match(/label (\d+)\) departs/)?.[1] ?? [],
    );
    expect(named.length).toBeGreaterThan(0);
    for (const label of named) expect(onBent).toContain(Number(label));
  });

  it('is a model that can be fitted again, and has deviations, an overlay and a section', () => {
    const { cloud, labels, result } = fan;
    const again = fitModel(cloud, labels, parseModel(JSON.parse(JSON.stringify(result))));
    expect(again.points).toBe(result.points);
    expect(Math.abs(again.rms / result.rms - 1)).toBeLessThan(0.01);
    const deviations = measureDeviations(cloud, labels, result).deviations.filter(Number.isFinite);
    expect(
      Math.sqrt(deviations.reduce((sum, each) => sum + each * each, 0) / deviations.length),
    ).toBeCloseTo(result.rms, 6);
    const drawn = buildOverlay(fan).copies.filter(({ primitive }) => primitive.startsWith('patch'));
    expect(drawn).toHaveLength(7 * result.freeforms.length);
    const cut = cutModel(fan, { point: [35, 0, 0], normal: [1, 0, 0], xAxis: [0, 1, 0] }, false);
    expect(cut.result.primitives.some(({ id }) => id.startsWith('patch'))).toBe(true);
  });

  it.skipIf(!hasGmsh)('is one solid of few faces, or those faces loose', async () => {
    const [solid, loose] = [await exportStep(fan), await exportStep(fan, { faces: true })];
    const found = readSteps({ solid: solid.content, loose: loose.content });
    expect(found.solid.volumes).toHaveLength(1);
    expect(found.solid.volumes[0] / fanVolume()).toBeCloseTo(1, 2);
    expect(found.solid.faces.length).toBeLessThan(50);
    expect(found.loose.types['BSpline surface']).toBeGreaterThanOrEqual(
      7 * fan.result.freeforms.length,
    );
  });
});

describe('a pebble, which has no primitive', () => {
  const random = seededRandom(2);
  const cloud = {
    dimension: 3,
    positions: pack(
      Array.from({ length: 25_000 }, () => {
        const [x, y, z] = normalize([random.gaussian(), random.gaussian(), random.gaussian()]);
        const radius =
          20 +
          6 * x * (x * x - 3 * y * y) * (1 + z / 2) +
          5 * y * z * (3 * x * x - y * y) +
          3 * z * z;
        return addScaled(scale([x, y, z], radius), [x, y, z], 0.02 * random.gaussian());
      }),
    ),
  };

  it('is patches under its rotation', () => {
    const { result } = reconstruct(cloud);
    expect(result.findings.unassignedShare).toBeLessThan(0.01);
    expect(result.rms).toBeLessThan(0.022);
    expect(result.symmetries).toContainEqual(
      expect.objectContaining({ type: 'rotation', order: 3 }),
    );
    expect(result.freeforms.every(({ copies }) => copies.length === 3)).toBe(true);
  }, 300_000);
});
