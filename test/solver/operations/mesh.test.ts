import { expect, test } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { norm, normalize, pack, scale, vectorsOf } from '../../../shared/vector.ts';
import { operations } from '../../../solver/operations/index.ts';
import { expectManifold } from '../../support/mesh-checks.ts';
import { parts } from '../../support/parts/index.ts';
import { normalErrors, sphere, statistics } from '../../support/phantoms.ts';
import { randomDirection } from '../../support/pose.ts';

const meshOf = (positions) =>
  operations.mesh({ kind: 'points', cloud: { dimension: 3, positions } }, {});

test("a part's bare cloud becomes a closed mesh of its volume", async () => {
  const scan = parts.find(({ id }) => id === 'nut').generate({ points: 10_000 });
  const { mesh, volume, pieces } = await meshOf(scan.cloud.positions);
  expect([expectManifold(mesh), pieces]).toEqual([0, 1]);
  expect(volume / scan.volume).toBeCloseTo(1, 2);
});

test('a cloud of one side stays open', async () => {
  const random = seededRandom(1);
  const points = Array.from({ length: 10_000 }, () =>
    scale(randomDirection(random), 10 + 0.01 * random.gaussian()),
  );
  const { mesh, borders, area, volume } = await meshOf(pack(points.filter(([, , z]) => z > 0)));
  expect(expectManifold(mesh)).toBeGreaterThan(0);
  expect([borders, volume]).toEqual([1, undefined]);
  expect(area / (200 * Math.PI)).toBeCloseTo(1, 1);
  const cloud = { positions: mesh.vertices, normals: mesh.normals };
  expect(normalErrors(cloud, sphere([0, 0, 0], 10)).mean).toBeLessThan(1);
});

test('a cloud with no primitive is meshed from its points alone, unless it has no surface', async () => {
  const random = seededRandom(1);
  const radiusAlong = ([x, y, z]) => 10 + Math.sin(5 * x + 1) * Math.cos(4 * y) + Math.sin(6 * z);
  const directions = Array.from({ length: 6000 }, () => randomDirection(random));
  const { mesh } = await meshOf(pack(directions.map((way) => scale(way, radiusAlong(way)))));
  expect(expectManifold(mesh)).toBe(0);
  const errors = vectorsOf(mesh.vertices).map((at) => norm(at) - radiusAlong(normalize(at)));
  expect(statistics(errors).rms).toBeLessThan(0.05);

  const fog = Float64Array.from({ length: 3000 }, random.uniform);
  await expect(meshOf(fog)).rejects.toThrow(/lie on no surface/);
});
