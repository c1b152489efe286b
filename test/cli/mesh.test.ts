import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulateScan, toNrrd } from '../../resources/examples/ct-scan.ts';
import { vectorsOf } from '../../shared/vector.ts';
import { readScan } from '../../solver/formats/read-scan.ts';
import { hasGmsh, readStl } from '../support/gmsh.ts';
import { normalErrors, sphere } from '../support/phantoms.ts';
import { box, meshWriters } from '../support/scan-files.ts';
import { workbench } from './workbench.ts';

const ball = sphere([0.1, 0.2, -0.1], 6);
const design = {
  size: [36, 36, 36],
  voxel: [0.5, 0.5, 0.5],
  shape: ball,
  hardening: 0,
  noise: 0.005,
};
const scanOf = (changes = {}) => Buffer.concat(toNrrd(simulateScan({ ...design, ...changes })));

test('a volume becomes the same closed mesh in each format', async () => {
  const { run, read, folder } = workbench({ 'ball.nrrd': scanOf() });
  const outputs = ['a.ply', 'a.obj', 'a.stl'].flatMap((name) => ['-o', name]);
  const { status, stdout } = await run('mesh', 'ball.nrrd', ...outputs, '--json');
  expect(status).toBe(0);
  const { vertices, triangles, volume, area, ...rest } = JSON.parse(stdout);
  expect(rest).toMatchObject({ kind: 'volume', closed: true, pieces: 1, borders: 0 });
  expect(triangles).toBe(2 * vertices - 4);
  expect(volume / (288 * Math.PI)).toBeCloseTo(1, 2);
  expect(area / (144 * Math.PI)).toBeCloseTo(1, 2);

  const ply = await readScan(join(folder, 'a.ply'));
  expect(ply.mesh.triangles).toHaveLength(3 * triangles);
  expect(normalErrors(ply.cloud, ball).mean).toBeLessThan(3);
  expect((await readScan(join(folder, 'a.obj'))).mesh).toEqual(ply.mesh);
  const normals = read('a.obj')
    .match(/^vn .*/gm)
    .map((line) => line.split(' ').slice(1).map(Number));
  expect(normals).toHaveLength(vertices);
  expect(normals.at(-1)).toEqual(
    vectorsOf(ply.cloud.normals)
      .at(-1)
      .map((part) => expect.closeTo(part, 5)),
  );
  if (!hasGmsh) return;
  expect(readStl(join(folder, 'a.stl'))).toEqual({
    vertices,
    triangles,
    volume: expect.closeTo(volume, 3),
  });
});

test('the summary of a mesh file says what was mended, and what is open', async () => {
  const [first, ...others] = box.faces;
  const { run } = workbench({
    'damaged.obj': meshWriters['mesh.obj']({
      ...box,
      faces: [...others, first.toReversed(), others[0]],
    }),
    'open.stl': meshWriters['solid.STL']({ ...box, faces: others }),
  });
  const [damaged, open] = await Promise.all([
    run('mesh', 'damaged.obj', '-o', 'a.stl'),
    run('mesh', 'open.stl', '-o', 'a.ply'),
  ]);
  expect(damaged.stderr).toBe('');
  expect(damaged.stdout).toBe(
    'damaged.obj: 12 triangles in 1 piece\n' +
      'Closed, volume 8.00000 mm³, area 28.0000 mm²\n' +
      'Mended: removed 2 duplicate triangles, turned over 2 triangles\n' +
      'Wrote a.stl\n',
  );
  expect(open.stdout).toContain('Open at 1 border, area 20.0000 mm²\nNothing needed mending');
});

test.each([
  [['holes.csv', '-o', 'a.stl'], 'holes.csv: this scan is 2D'],
  [['slice.nrrd', '-o', 'a.stl'], 'slice.nrrd: this scan is 2D'],
  [['ball.nrrd', '-o', 'a.stl', '--section', 'z=0'], '--section gives a 2D scan'],
  [['ball.nrrd', '-o', 'a.stl', '-o', 'a.step'], 'use one of .ply, .stl, .obj'],
])('mesh %j is refused', async (words, message) => {
  const { run, folder } = workbench({
    'ball.nrrd': scanOf(),
    'slice.nrrd': scanOf({ size: [36, 36, 1] }),
  });
  expect(await run('mesh', ...words)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(folder, 'a.stl'))).toBe(false);
});
