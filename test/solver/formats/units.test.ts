import { describe, expect, it } from 'vitest';
import { cross, dot, subtract } from '../../../shared/vector.ts';
import { box, meshWriters, read, threeMf, triples } from '../../support/scan-files.ts';

const rows = '1 2 3\n4 5.5 6\n7.5 8 9.5\n';
const ply = (comment) =>
  `ply\nformat ascii 1.0\n${comment}\nelement vertex 3\n` +
  `property float x\nproperty float y\nproperty float z\nend_header\n${rows}`;
const firstPoint = ({ cloud }) => [...cloud.positions.subarray(0, 3)];
const scaled = (...factors) =>
  [1, 2, 3].map((v, at) => expect.closeTo(v * factors.at(at % factors.length), 9));

describe('a unit that the file states', () => {
  it.each([
    ['a.xyz', `# Units: inch\n${rows}`, [25.4]],
    ['a.xyz', `// all coordinates in metres\n${rows}`, [1000]],
    ['a.txt', `Einheit = µm\n${rows}`, [0.001]],
    ['a.xyz', `# XY unit: mm\n# Z unit: nm\n${rows}`, [1, 1, 1e-6]],
    ['a.xyz', `XYZIJK\n${rows}`, [25.4]],
    ['a.xyz', `XYZIJK METRIC\n${rows}`, [1]],
    ['a.txt', `x[mm] y[mm] z[um]\n${rows}`, [1, 1, 0.001]],
    ['a.txt', `Xmm Ymm Zum\n${rows}`, [1, 1, 0.001]],
    ['a.txt', `UNITS/INCH,ANGDEC\n${rows}`, [25.4]],
    ['a.txt', `x y z\ncm cm cm\n${rows}`, [10]],
    ['a.ply', ply('comment unit: meter'), [1000]],
    ['a.obj', `# This file uses centimeters as units\n${rows.replace(/^(?=.)/gm, 'v ')}`, [10]],
    ['a.off', `OFF\n# units = ft\n3 0 0\n${rows}`, [304.8]],
  ])('is honoured: %s %j', async (name, content, factors) => {
    const scan = await read(name, content);
    expect(firstPoint(scan)).toEqual(scaled(...factors));
    expect(scan.scale.assumed).toBe(false);
  });

  it.each(['# Scanned in May', '# Tolerance unit: um', '# Operator: M', '# speed in m/s'])(
    'is not found in %j',
    async (comment) => {
      const scan = await read('a.xyz', `${comment}\n${rows}`);
      expect([firstPoint(scan), scan.scale.assumed]).toEqual([[1, 2, 3], true]);
    },
  );

  it('yields only to a forced one, and neither is passed over in silence', async () => {
    const content = `# units: m\n${rows}`;
    const given = await read('a.xyz', content, { unit: 'in' });
    expect([firstPoint(given), given.warnings.join()]).toEqual([
      scaled(1000),
      expect.stringMatching(/in was not used/),
    ]);
    const forced = await read('a.xyz', content, { forceUnit: 'in' });
    expect([firstPoint(forced), forced.warnings.join()]).toEqual([
      scaled(25.4),
      expect.stringMatching(/metres, but was read in inches/),
    ]);
  });

  it('below the points is refused, unless they were read in it', async () => {
    const content = `${rows}# units: inches\n`;
    await expect(read('a.xyz', content)).rejects.toThrow(/line 4 states inches.*--force-unit/);
    expect(firstPoint(await read('a.xyz', content, { unit: 'in' }))).toEqual(scaled(25.4));
  });

  it('is refused if the file also states another', async () => {
    await expect(read('a.txt', `# units: m\nx[in] y[in] z[in]\n${rows}`)).rejects.toThrow(
      /both inches.* and metres/,
    );
  });
});

it('PTX is in metres, and says so', async () => {
  const pose = '0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n';
  const scan = await read('a.ptx', `3\n1\n${pose}${rows}`);
  expect([firstPoint(scan), scan.warnings.join()]).toEqual([
    scaled(1000),
    expect.stringMatching(/in metres/),
  ]);
});

it("an STL's title may state its unit", async () => {
  const content = meshWriters['text.stl'](box).replace('solid part', 'solid part units=in');
  expect(Math.max(...(await read('a.stl', content)).mesh.vertices)).toBe(4 * 25.4);
});

describe('3MF', () => {
  it('places each copy in its unit, and a mirrored one keeps its outside', async () => {
    const objects =
      '<object id="2"><components><component objectid="1" transform="-1 0 0 0 1 0 0 0 1 0 0 0"/></components></object>';
    const items = '<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 10 0 0"/>';
    const { mesh } = await read('a.3mf', threeMf(box, { unit: 'centimeter', objects, items }));
    const vertices = triples(mesh.vertices);
    expect(vertices).toEqual(box.vertices.map(([x, y, z]) => [100 - 10 * y, 0 - 10 * x, 10 * z]));
    const volume = triples(mesh.triangles)
      .map((corners) => corners.map((corner) => vertices[corner]))
      .reduce((sum, [a, b, c]) => sum + dot(a, cross(subtract(b, a), subtract(c, a))) / 6, 0);
    expect(volume).toBeCloseTo(8000, 6);
  });

  const holding = (id, inner, count) =>
    `<object id="${id}"><components>${`<component objectid="${inner}"/>`.repeat(count)}</components></object>`;
  it.each([
    [/lacks its object/, ''],
    [/holds itself/, holding(2, 2, 1)],
    [/limit of 100,000 objects/, holding(3, 1, 400) + holding(2, 3, 400)],
  ])('is refused: %s', async (cause, objects) => {
    const content = threeMf(box, { objects, items: '<item objectid="2"/>' });
    await expect(read('a.3mf', content)).rejects.toThrow(cause);
  });
});
