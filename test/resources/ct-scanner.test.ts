import { expect, test } from 'vitest';
import { scanDensities, toNrrd } from '../../resources/examples/ct-scan.ts';
import { invert, movePositions } from '../../shared/isometry.ts';
import { readScan } from '../../solver/formats/read-scan.ts';
import { sumOf } from '../../solver/math/statistics.ts';
import { scanPart, voxelize } from '../support/ct-scanner.ts';
import { deviationsByFace, statistics, wall } from '../support/phantoms.ts';
import { saveAll } from '../support/volume-files.ts';

const SIDES = [20, 14, 9];
const positions = Float64Array.from({ length: 24 }, (_, at) => {
  const [corner, axis] = [Math.floor(at / 3), at % 3];
  return SIDES[axis] * (((corner >> axis) & 1) - 0.5);
});
const quads = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];
const triangles = quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]);

test('the voxels of a block hold its volume', () => {
  const field = voxelize(
    positions.map((value) => value + 12.3),
    triangles,
    [25, 25, 25],
  );
  expect(sumOf(field, (share) => share)).toBeCloseTo(20 * 14 * 9, 1);
  expect(Math.max(...field)).toBeCloseTo(1, 5);
});

test.each([1, 2])('a block scanned in pose %i shows its faces where they are', async (seed) => {
  const block = { brep: { mesh: { positions, triangles } }, size: 26 };
  const volume = scanPart(block, { voxels: 52, seed, hardening: 0 });
  const { cloud } = await readScan(saveAll({ 'block.nrrd': Buffer.concat(toNrrd(volume)) }));
  const own = { positions: movePositions(invert(volume.pose), cloud.positions) };
  const walls = SIDES.map((side, axis) => wall([0, 0, 0].with(axis, 1), 0, side));
  for (const { count, mean, rms } of deviationsByFace(own, walls, 1.5)) {
    expect(count).toBeGreaterThan(500);
    expect(Math.abs(mean)).toBeLessThan(0.01);
    expect(rms).toBeLessThan(0.03);
  }
});

test('correlated noise keeps its size, and neighbours share it', () => {
  const greysOf = (density, scanner) =>
    scanDensities(new Float32Array(32 ** 3).fill(density), [32, 32, 32], {
      hardening: 0,
      ...scanner,
    });
  const [[air], [material]] = [0, 1].map((density) => greysOf(density, { noise: 0 }));
  const errors = Array.from(
    greysOf(0, { noise: 0.05, correlation: 0.8 }),
    (grey) => (grey - air) / (material - air),
  );
  expect(statistics(errors).rms).toBeCloseTo(0.05, 3);
  const shared = statistics(errors.slice(1).map((error, at) => error * errors[at])).mean;
  expect(shared / 0.05 ** 2).toBeCloseTo(Math.exp(-1 / (4 * 0.8 ** 2)), 1);
});
