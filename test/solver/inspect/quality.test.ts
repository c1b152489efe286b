import { describe, expect, it } from 'vitest';
import { examples } from '../../../resources/examples/index.ts';
import { makeModel } from '../../../shared/model.ts';
import { seededRandom } from '../../../shared/random.ts';
import { operations } from '../../../solver/operations/index.ts';

const NOISE = 0.02;

/** Squares of 50 mm, side by side. Each has a `height` function, a number of points and, if fitted, a label. */
function fitSquares(squares, { dimension = 3, volume = undefined } = {}) {
  const random = seededRandom(5);
  const [positions, labels] = [[], []];
  squares.forEach(({ height = () => 0, count = 8000, label }, at) => {
    for (let point = 0; point < count; point++) {
      const [x, y] = [50 * random.uniform(), 50 * random.uniform()];
      const z = height(x, random) + NOISE * random.gaussian();
      positions.push(...(dimension === 3 ? [x + 50 * at, y, z] : [x + 50 * at, z, 0]));
      labels.push(label ?? at);
    }
  });
  const type = dimension === 3 ? 'plane' : 'line';
  const primitives = squares.flatMap(({ label }, at) =>
    label === -1 ? [] : [{ id: `side${at}`, type, under: [], copies: [{ label: at, copy: [] }] }],
  );
  const cloud = { dimension, positions: Float64Array.from(positions) };
  const model = makeModel({ primitives });
  return operations.fit({ cloud, labels: Int32Array.from(labels), model, volume }, {});
}

describe.each([2, 3])('in %iD', (dimension) => {
  it('a wavy face is named, and the noise is still the true one', async () => {
    const wavy = { height: (x) => 0.3 * Math.sin(x / 4) };
    const { quality, warnings, status } = await fitSquares([{}, wavy, {}], { dimension });
    expect(status).toBe('converged');
    expect(quality.noise / NOISE).toBeCloseTo(1, 0);
    expect(quality.poorFaces).toMatchObject([{ id: 'side1', label: 1 }]);
    expect(quality.poorFaces[0].description).toMatch(/in a pattern/);
    expect(quality.poorFaces[0].point).toHaveLength(dimension);
    expect(warnings[0]).toMatch(/"side1" \(label 1, rms 0.2/);
  });

  it('the explained share counts area, and not points', async () => {
    const left = { label: -1, count: 2000, height: () => 5 };
    const { quality, warnings } = await fitSquares([{}, left], { dimension });
    expect(Math.abs(quality.explained - 0.5)).toBeLessThan(0.06);
    expect(warnings).toEqual([expect.stringMatching(/explains only 5\d%/)]);
  });
});

it('two walls fitted as one are poor, though no face of the result is better', async () => {
  const walls = { height: (_, random) => (random.uniform() < 0.5 ? -1 : 1) };
  const { quality } = await fitSquares([walls]);
  expect(quality.poorFaces).toHaveLength(1);
  expect(quality.explained).toBeLessThan(0.01);
});

it('a face that is much noisier than the others is named', async () => {
  const rough = { height: (_, random) => 0.12 * random.gaussian() };
  const { quality } = await fitSquares([{}, {}, rough]);
  expect(quality.poorFaces).toMatchObject([{ id: 'side2' }]);
});

it('a form error of a tenth of a voxel is ordinary in a CT scan', async () => {
  const bent = [{ height: (x) => 0.14 * Math.sin(x / 4) }];
  expect((await fitSquares(bent)).warnings).not.toEqual([]);
  expect((await fitSquares(bent, { volume: { voxel: [1, 1, 1] } })).warnings).toEqual([]);
});

it.each(examples)('the example $id is explained', async ({ generate }) => {
  const { cloud, labels, model } = generate();
  const { quality } = await operations.fit({ cloud, labels, model }, {});
  expect(quality.poorFaces).toEqual([]);
  expect(quality.explained).toBeGreaterThan(0.98);
});
