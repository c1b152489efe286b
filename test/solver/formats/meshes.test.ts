import { describe, expect, it } from 'vitest';
import { cross, dot, subtract } from '../../../shared/vector.ts';
import { seededRandom } from '../../../shared/random.ts';
import { binary, box, meshWriters, read, triples } from '../../support/scan-files.ts';

const readMesh = (mesh, name = 'mesh.off') => read(name, meshWriters[name](mesh));
const facets = ({ vertices, triangles }) =>
  triples(triangles).map((corners) =>
    corners.map((at) => [...vertices.subarray(3 * at, 3 * at + 3)]),
  );
const volume = (mesh) => facets(mesh).reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);

/** A wall of radius 10 and height 60 about z, in `rings` rings of `sides` quadrilaterals. */
function tube(sides, rings) {
  const vertices = Array.from({ length: sides * (rings + 1) }, (_, at) => {
    const angle = (2 * Math.PI * (at % sides)) / sides;
    return [10 * Math.cos(angle), 10 * Math.sin(angle), (60 * Math.floor(at / sides)) / rings];
  });
  const faces = Array.from({ length: sides * rings }, (_, at) => {
    const next = at - (at % sides) + ((at + 1) % sides);
    return [at, next, next + sides, at + sides];
  });
  return { vertices, faces };
}

it.each(Object.keys(meshWriters))('reads the same box from %s', async (name) => {
  const { kind, mesh } = await readMesh(box, name);
  expect(kind).toBe('mesh');
  expect(triples(mesh.vertices).sort()).toEqual(box.vertices.toSorted());
  expect(mesh.triangles.length).toBe(36);
  expect(volume(mesh)).toBeCloseTo(8, 12);
});

it.each([
  ['a.obj', 'v 0 0 0\nv 2,5 0 0 # note\nvt 0 0\nv 0 1 0 1 1 1\nf -3/1/1 -2//1 \\\n -1/1'],
  ['a.obj', Buffer.from('\ufeffv 0 0 0\r\nv 2.5 0 0\r\nv 0 1 0\r\nf 1 2 3', 'utf16le')],
  ['a.obj', 'v nan 0 0\nv 0 0 0\nv 2.5 0 0\nv 0 1 0\nf 1 2 3\nf 2 3 4\n'],
  ['a.off', 'OFF3 1 0\n0 0 0\n2.5 0 0\n0 1 0\n3 0 1 2\n'],
  [
    'a.off',
    '# note\nCOFF\n\n3 1 0\n0 0 0 9 9 9 9\n2.5 0 0 9 9 9 9\n0 1 0 9 9 9 9\n3 0 1 2 9 9 9\n',
  ],
  [
    'a.stl',
    'SOLID vertex\nFACET NORMAL 0 0 1 OUTER LOOP VERTEX 0 0 0 VERTEX 2.5E+000 0 0 VERTEX 0 1 0 ENDLOOP ENDFACET\nENDSOLID',
  ],
  [
    'a.stl',
    binary(' '.repeat(80), [
      ['Uint32', 0],
      ['Float32', 0, 0, 0, 0, 0, 0, 2.5, 0, 0, 0, 1, 0],
      ['Uint16', 0],
    ]),
  ],
])('reads a dialect of %s (%#)', async (name, content) => {
  const { mesh } = await read(name, content);
  expect(facets(mesh).flat(2)).toEqual([0, 0, 0, 2.5, 0, 0, 0, 1, 0]);
});

it('splits concave polygons without overlap, and keeps their winding', async () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 12; trial++) {
    const count = 4 + (trial % 6 < 3 ? 0 : trial);
    const turn = trial % 2 ? 1 : -1;
    const flat = Array.from({ length: count }, (_, at) => {
      const angle = (turn * 2 * Math.PI * (at + random.between(-0.45, 0.45))) / count;
      const radius = random.between(0.05, 2);
      return [radius * Math.cos(angle), radius * Math.sin(angle), 0];
    });
    const vertices = flat.map((point) => point.map((_, axis) => point[(axis + trial) % 3]));
    const normal = [0, 1, 2].map((axis) => ((axis + trial) % 3 === 2 ? turn : 0));
    const area = vertices.reduce(
      (sum, a, at) => sum + dot(normal, cross(a, vertices[(at + 1) % count])),
      0,
    );
    const { mesh } = await readMesh({ vertices, faces: [[...vertices.keys()]] });
    const areas = facets(mesh).map(([a, b, c]) =>
      dot(normal, cross(subtract(b, a), subtract(c, a))),
    );
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(areas.reduce((sum, own) => sum + own)).toBeCloseTo(area, 10);
  }
});

describe('a coarse mesh', () => {
  it('is sampled on its faces, by area, with outward normals, the same each time', async () => {
    const { cloud } = await readMesh(box);
    const normals = triples(cloud.normals);
    const heights = triples(cloud.positions).map((point, at) =>
      dot(subtract(point, [2, 1, 0.5]), normals[at]),
    );
    const shares = [2, 1, 0.5].map(
      (height) => heights.filter((own) => own === height).length / heights.length,
    );
    [4, 8, 16].forEach((area, side) => expect(shares[side]).toBeCloseTo(area / 28, 3));
    const again = (await readMesh(box)).cloud.positions;
    expect(again.every((value, at) => value === cloud.positions[at])).toBe(true);
  });

  it('is sampled more evenly than at random, even in slivers', async () => {
    const { cloud, mesh } = await readMesh(tube(1200, 1));
    expect(mesh.vertices.length / 3).toBe(2400);
    const cells = new Array(1000).fill(0);
    for (const [x, y, z] of triples(cloud.positions)) {
      const around = Math.floor((Math.atan2(y, x) / Math.PI + 1) * 20) % 40;
      cells[25 * around + Math.min(24, Math.floor(z / 2.4))]++;
    }
    // Random points would scatter by √100 a cell.
    expect(
      Math.sqrt(cells.reduce((sum, count) => sum + (count - 100) ** 2, 0) / 1000),
    ).toBeLessThan(5);
  });

  it('gives a tiny face enough points to fit', async () => {
    const vertices = box.vertices.map(([x, y, z]) => [100 * x, y / 20, z / 10]);
    const { cloud } = await readMesh({ ...box, vertices });
    expect(triples(cloud.normals).filter(([x]) => x === 1).length).toBeGreaterThanOrEqual(30);
  });

  it("hands its faces' labels to its points", async () => {
    const text = meshWriters['text.ply'](box)
      .replace('end_header', 'property int label\nend_header')
      .replace(/^4 (\d) \d \d (\d)$/gm, '$& $1$2');
    const { cloud, labels } = await read('a.ply', text);
    expect(new Set(labels).size).toBe(6);
    expect(labels.every((label, at) => (label === 46) === (cloud.normals[3 * at + 2] === 1))).toBe(
      true,
    );
  });
});

it.each(['little.ply', 'text.stl'])("keeps a dense mesh's own vertices, from %s", async (name) => {
  const dense = tube(60, 50);
  const { cloud } = await readMesh(dense, name);
  const points = triples(cloud.positions);
  expect(points.map(String).sort()).toEqual(dense.vertices.map(String).sort());
  const outward = triples(cloud.normals).map(([x, y], at) => dot([x, y, 0], points[at]) / 10);
  expect(Math.min(...outward)).toBeGreaterThan(0.999);
});

it.each([
  ['a.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4\n', /line 4: a face names a vertex beyond the 3/],
  ['a.obj', 'v 0 0 0\nf -1 -2 -3\n', /line 2: .*does not exist/],
  ['a.obj', 'v 0 0 0\nv 1 0', /line 2: too few values/],
  ['a.stl', `${meshWriters['text.stl'](box)}solid next\nfacet nor`, /cut short/],
  ['a.off', 'OFF\n40000000 1 0\n', /cut short/],
  ['a.off', 'OFF\n4000000000 1 0\n', /more than the limit/],
  [
    'a.stl',
    binary('solid'.padEnd(80), [['Uint32', 4e9, 0]]),
    /states 4000000000 triangles, but it holds 0/,
  ],
])('refuses a faulty %s (%#)', async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});
