import { expect, test } from 'vitest';
import { simulateScan, toNrrd } from '../../../../resources/examples/ct-scan.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { vectorsOf } from '../../../../shared/vector.ts';
import { readScan } from '../../../../solver/formats/read-scan.ts';
import { PointTree } from '../../../../solver/math/point-tree.ts';
import { describeMesh } from '../../../../solver/scan/mesh/describe.ts';
import { expectManifold } from '../../../support/mesh-checks.ts';
import {
  cylinder,
  deviationsByFace,
  hollow,
  intersection,
  normalErrors,
  sphere,
} from '../../../support/phantoms.ts';
import { joined, nrrd, saveAll } from '../../../support/volume-files.ts';

const simulate = (shape, design = {}) =>
  simulateScan({ size: [48, 44, 42], voxel: [1, 1, 1], shape, ...design });
const save = (volume) => saveAll({ 'phantom.nrrd': Buffer.concat(toNrrd(volume)) });
const ballVolume = (radius) => (4 / 3) * Math.PI * radius ** 3;

async function closedMesh(path, options = {}) {
  const scan = await readScan(path, { ...options, asMesh: true });
  expect(expectManifold(scan.mesh)).toBe(0);
  return { ...scan, ...describeMesh(scan.mesh) };
}

const faces = [sphere([0.3, -0.2, 0.4], 17), hollow(sphere([2.2, 1.1, -1.4], 7))];
const shell = simulate(intersection(faces), { hardening: 0 });
const shellVolume = ballVolume(17) - ballVolume(7);

test('a ball with a void has its radii, normals and volume', async () => {
  const { cloud, volume, pieces, warnings } = await closedMesh(save(shell));
  for (const { mean, rms } of deviationsByFace(cloud, faces)) {
    expect(Math.abs(mean)).toBeLessThan(0.03);
    expect(rms).toBeLessThan(0.06);
  }
  expect(normalErrors(cloud, intersection(faces)).mean).toBeLessThan(3);
  expect(Math.abs(volume / shellVolume - 1)).toBeLessThan(0.005);
  expect([pieces, warnings]).toEqual([2, []]);
});

test("the vertices are the scan's points", async () => {
  const path = save(shell);
  const [{ cloud }, { mesh }] = [await readScan(path), await readScan(path, { asMesh: true })];
  expect(mesh.vertices.length).toBe(cloud.positions.length);
  const tree = new PointTree(mesh.vertices);
  const missed = (reach) =>
    vectorsOf(cloud.positions).filter((point) => tree.nearest(...point, reach) < 0).length;
  // Those that start within a hundredth of a voxel of a voxel's centre are moved off it.
  expect(missed(1e-9)).toBeLessThan((0.03 * cloud.positions.length) / 3);
  expect(missed(0.02)).toBe(0);
});

test.each([
  ['(-1,0,0) (0,1,0) (0,0,1)', 1],
  ['(0,2,0) (1,0,0) (0,0,1.5)', 3],
  ['(-1,0,0) (0,-1,0) (0,0,1)', 1],
])('it faces outwards with the axes %s', async (directions, voxelVolume) => {
  const lines = `space dimension: 3\nspace directions: ${directions}\nendian: little\nencoding: raw\n`;
  const path = saveAll({ 'a.nrrd': joined(nrrd(lines, '48 44 42'), shell.values.buffer) });
  expect((await closedMesh(path)).volume / voxelVolume / shellVolume).toBeCloseTo(1, 2);
});

test.each([0, 1, 2])('a rod is capped where it leaves the volume along axis %d', async (axis) => {
  const rod = simulate(cylinder([0, 0, 0], [0, 0, 0].with(axis, 1), 10), { hardening: 0 });
  const { volume, pieces, warnings } = await closedMesh(save(rod));
  expect(Math.abs(volume / (Math.PI * 100 * rod.size[axis]) - 1)).toBeLessThan(0.005);
  expect([pieces, warnings]).toEqual([1, [expect.stringMatching(/capped/)]]);
});

test.each([0, 65_535])('a rod is capped at a field of view padded with %d', async (padding) => {
  const rod = simulate(cylinder([0, 0, 0], [1, 0, 0], 10), { size: [48, 48, 32], hardening: 0 });
  const isSeen = (at) => Math.hypot((at % 48) - 23.5, (Math.floor(at / 48) % 48) - 23.5) < 23;
  const values = rod.values.map((grey, at) => (isSeen(at) ? grey : padding));
  let truth = 0;
  for (let y = -9.995; y < 10; y += 0.01) truth += 0.04 * Math.sqrt((100 - y * y) * (529 - y * y));
  const { volume, pieces } = await closedMesh(save({ ...rod, values }));
  expect(Math.abs(volume / truth - 1)).toBeLessThan(0.01);
  expect(pieces).toBe(1);
});

test('specks of noise are left out', async () => {
  const noisy = simulate(sphere([0, 0, 0], 15), { noise: 0.15, hardening: 0 });
  const { volume, pieces } = await closedMesh(save(noisy));
  expect(pieces).toBe(1);
  expect(volume / ballVolume(15)).toBeCloseTo(1, 1.7);
});

test('any grey values give a closed manifold, also those equal to the threshold', async () => {
  const random = seededRandom(1);
  const values = new Uint16Array(16 ** 3).map(() => 1000 * random.below(5));
  const path = save({ size: [16, 16, 16], voxel: [1, 1, 1], origin: [0, 0, 0], values });
  expect((await closedMesh(path, { iso: 2000 })).volume).toBeGreaterThan(0);
});

test('a threshold beyond the grey values is refused', async () => {
  await expect(closedMesh(save(shell), { iso: 60_000 })).rejects.toThrow(/no surface at the/);
});
