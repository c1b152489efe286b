import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readScan } from '../../../solver/formats/read-scan.ts';
import {
  binary,
  box,
  cloudFiles,
  las,
  pcdHeader,
  read,
  triples,
} from '../../support/scan-files.ts';

const ply = (encoding, count, extra = '') =>
  `ply\nformat ${encoding} 1.0\nelement vertex ${count}\n` +
  `property float x\nproperty float y\nproperty float z\n${extra}end_header\n`;

it.each(Object.entries(cloudFiles))('reads %s', async (name, content) => {
  const { cloud, labels } = await read(name, content);
  expect([...cloud.positions]).toEqual([1, 1, 3, 1, 1, 4]);
  expect([...labels]).toEqual([7, 8]);
});

it("keeps a PLY file's normals and labels, past a list, whatever the file's name", async () => {
  const extra =
    'property list uchar int views\nproperty float nx\nproperty float ny\nproperty float nz\n' +
    'property float scalar_label\n';
  const scan = await read(
    'a.txt',
    `${ply('ascii', 2, extra)}1 2 3 2 9 9 0 0 2 5\nnan 0 0 0 1 0 0 6`,
  );
  expect([...scan.cloud.positions, ...scan.cloud.normals, ...scan.labels]).toEqual([
    1, 2, 3, 0, 0, 1, 5,
  ]);
  expect(scan.warnings.join()).toMatch(/Left out 1 of 2/);
});

it('takes a line feed after the header as data', async () => {
  const content = binary(ply('binary_little_endian', 1), [
    ['Uint8', 10, 0, 0, 64],
    ['Float32', 2, 3],
  ]);
  expect([...(await read('a.ply', content)).cloud.positions]).toEqual([2 + 10 * 2 ** -22, 2, 3]);
});

it('moves each grid of a PTX file by its pose, and drops its empty cells', async () => {
  const grid = (pose) => `2\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n${pose}\n1 2 3 0.5\n0 0 0 0.5\n`;
  const content =
    grid('1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1') + grid('0 1 0 0\n-1 0 0 0\n0 0 1 0\n10 20 30 1');
  expect(triples((await read('a.ptx', content, { unit: 'mm' })).cloud.positions).flat()).toEqual([
    1, 2, 3, 8, 21, 33,
  ]);
});

it('reads LAS in the units of its coordinate system, and says when it has none', async () => {
  const plain = await read('a.las', las(box.vertices.slice(1)));
  expect(triples(plain.cloud.positions)).toEqual(box.vertices.slice(1));
  expect(plain.warnings.join()).toMatch(/--unit m/);
  const [metres, feet] = [
    [3076, 9001],
    [4099, 9002],
  ];
  const { cloud, warnings } = await read('a.las', las([[1, 2, 1]], [metres, feet]));
  expect([...cloud.positions, ...warnings]).toEqual([1000, 2000, 304.8]);
});

it('unpacks LAZ', async () => {
  const { cloud } = await readScan(join(import.meta.dirname, '../../fixtures/clouds/helix.laz'));
  const helix = Array.from({ length: 100 }, (_, n) => [5 * Math.cos(n), 5 * Math.sin(n), n / 10]);
  expect([...cloud.positions]).toEqual(helix.flat().map((value) => expect.closeTo(value, 3)));
});

it('reads an OBJ file without faces as a cloud', async () => {
  const { kind, cloud } = await read('a.obj', 'v 1 2 3\nvn 0 2 0\nv nan 0 0\nvn 1 0 0\n');
  expect([kind, ...cloud.positions, ...cloud.normals]).toEqual(['points', 1, 2, 3, 0, 1, 0]);
});

it.each([
  ['a.ply', ply('binary_little_endian', 40_000_000), /cut short/],
  ['a.ply', ply('ascii', 4e9), /more than the limit/],
  ['a.ply', `${ply('ascii', 1)}1 2 3\n4 5 6\n`, /line 9: .*more rows/],
  ['a.ply', `${ply('ascii', 1)}1 2 3 4\n`, /line 8: more values/],
  ['a.ply', ply('binary_big_endian', 1, 'proprety int id\n'), /line 7: .*did you mean "property"/],
  ['a.ply', 'ply\nformat ascii 1.0\nelement vertex 1\n', /no end_header/],
  ['a.pcd', pcdHeader(40_000_000, 'binary'), /cut short/],
  ['a.pcd', pcdHeader(4e9, 'ascii'), /more than the limit/],
  ['a.pcd', binary(pcdHeader(4e7, 'binary_compressed'), [['Uint32', 4, 88e7, 0]]), /do not hold/],
  ['a.las', las(box.vertices, [], 4e9), /more than the limit/],
  ['a.las', las(box.vertices, [], 4e7), /cut short/],
  ['a.las', las(box.vertices, [[1024, 2]]), /longitudes and latitudes/],
  ['a.e57', 'ASTM-E57', /save it as PLY/],
  ['a.ptx', '100000\n100000\n', /more than the limit/],
  ['a.ptx', '2\n2\n0 0 0\n', /cut short/],
])('refuses a faulty file (%#)', async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});

it('refuses a large text file that lacks rows before it reads them', async () => {
  const rows = '1.2345678 2.345678 3.45678\n'.repeat(100_000);
  const early = /states 200000 rows, but has 1000\d\d lines/;
  await expect(read('a.ply', ply('ascii', 200_000) + rows)).rejects.toThrow(early);
  await expect(read('a.pts', `200000\n${rows}`)).rejects.toThrow(early);
});
